import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { BuildError } from '../build/build-error';
import { findUp, listFiles, relativePath } from '../build/files';
import { KIT_NAME, kitFile } from '../build/kit';
import { openProject, type Project } from '../build/project';
import { obstacleToRuntime, warningAboutSdk } from '../build/sdk-support';
import { readManifest } from '../build/shipped-packages';
import { openText, readText } from '../build/text-file';
import type { KitSetUp } from '../fix/drafts';
import { addInstall, INSTALL_LINE } from './add-install';
import { addPlugin } from './add-plugin';
import { applyChanges, type Change } from './changes';

const PLUGIN = 'ti.anneal';

interface Step extends Change {
  /** `content` before it is encoded. */
  text: string;
  what: string;
}

function pluginSteps({ dir }: Project): Step[] {
  return listFiles(kitFile('plugins', PLUGIN)).flatMap((name) => {
    const file = path.join(dir, 'plugins', PLUGIN, name);
    const text = readText(kitFile('plugins', PLUGIN, name));
    // Git may have changed the copy's line ends.
    const isCurrent =
      fs.existsSync(file) && readText(file).replaceAll('\r', '') === text.replaceAll('\r', '');
    return isCurrent ? [] : [{ file, content: text, text, what: 'the build plugin' }];
  });
}

function editSteps(file: string, what: string, edit: (text: string) => string): Step[] {
  const { text, encode } = fs.existsSync(file) ? openText(file) : { text: '', encode: Buffer.from };
  const edited = edit(text);
  return edited === text ? [] : [{ file, content: encode(edited), text: edited, what }];
}

/** The plugin's files, and its entry in tiapp.xml. Without that file there is nothing to add. */
function buildSteps(project: Project): Step[] {
  if (!project.tiappFile) return [];
  const entry = `<plugin>${PLUGIN}</plugin>`;
  return [
    ...pluginSteps(project),
    ...editSteps(project.tiappFile, entry, (xml) => addPlugin(xml, PLUGIN)),
  ];
}

function installSteps({ dir, kind, sourceDir }: Project): Step[] {
  if (kind === 'classic') return [];
  const candidates = ['alloy.js', 'alloy.ts'].map((name) => path.join(sourceDir, name));
  const file = candidates.find((each) => fs.existsSync(each)) ?? candidates[0];
  return editSteps(file, INSTALL_LINE, (code) => addInstall(code, relativePath(dir, file)));
}

function advice({ dir, kind }: Project): string[] {
  const { name, dependencies } = readManifest(dir);
  const notes = [];
  if (dependencies?.[KIT_NAME]) {
    notes.push(
      `${KIT_NAME} is a production dependency, so Titanium would copy its Node tooling into your app. ` +
        'Move it to devDependencies in package.json, and run npm install.',
    );
  } else if (name !== KIT_NAME && !findUp(dir, path.join('node_modules', KIT_NAME))) {
    notes.push(
      `The plugin needs ${KIT_NAME} in this project: ` +
        `npm install --save-dev <the git URL of ${KIT_NAME}, or a tarball from npm pack>`,
    );
  }
  if (kind === 'classic')
    notes.push(
      'A classic project has no controllers to set up. Give each window a scope: new Scope().disposeWith(win)',
    );
  return notes;
}

/** What `init` would do, for `anneal fix`. An app that calls install() already needs nothing. */
export function kitSetUpFor(project: Project): KitSetUp {
  const nothing = { texts: new Map<string, string>(), installs: false, notes: [] };
  let steps: Step[];
  try {
    const install = installSteps(project);
    if (install.length === 0) return nothing;
    const trouble = obstacleToRuntime(project);
    if (trouble) return { ...nothing, trouble };
    steps = [...buildSteps(project), ...install];
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return { ...nothing, trouble: error.message.split('\n')[0] };
  }
  const texts = new Map(steps.map(({ file, text }) => [relativePath(project.dir, file), text]));
  const alloyFile = [...texts.keys()].at(-1);
  const note = project.tiappFile
    ? `The repairs use the kit, set up as by anneal init: the build plugin, and install() in ${alloyFile}.`
    : `The repairs use the kit, with install() in ${alloyFile}. ` +
      'There is no tiapp.xml to add the build plugin to: run anneal init before you build.';
  return { texts, installs: true, notes: [note, ...advice(project)] };
}

function init(location: string, { dryRun = false }): void {
  const project = openProject(location);
  if (!project.tiappFile)
    throw new BuildError(`${project.dir} is not a Titanium project: it has no tiapp.xml.`);
  const steps = [...buildSteps(project), ...installSteps(project)];
  const notes = advice(project);
  const create = dryRun ? 'would create' : 'created';
  const update = dryRun ? 'would update' : 'updated';
  const lines = steps.map(
    ({ file, what }) =>
      `${fs.existsSync(file) ? update : create} ${relativePath(project.dir, file)}: ${what}`,
  );
  if (!dryRun) applyChanges(steps);
  console.log(lines.join('\n') || 'Already set up: nothing to change.');
  for (const note of notes) console.log(`\n${note}`);
  const warning = warningAboutSdk(project);
  if (warning) console.log(`\nWarning: ${warning}`);
}

export function registerInitCommand(program: Command): void {
  program
    .command('init')
    .summary('set a Titanium project up to use the kit')
    .description(
      'Adds the build plugin to plugins/ and tiapp.xml, and the install() line to app/alloy.js. Safe to repeat.',
    )
    .argument('[project]', 'the folder that holds tiapp.xml', '.')
    .option('--dry-run', 'print the changes without making them')
    .action(init);
}
