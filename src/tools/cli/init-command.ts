import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { BuildError } from '../build/build-error';
import { findUp, listFiles, relativePath } from '../build/files';
import { KIT_NAME, kitFile } from '../build/kit';
import { openProject, type Project } from '../build/project';
import { readManifest } from '../build/shipped-packages';
import { openText, readText } from '../build/text-file';
import { addInstall, INSTALL_LINE } from './add-install';
import { addPlugin } from './add-plugin';
import { applyChanges, type Change } from './changes';

const PLUGIN = 'ti.anneal';

interface Step extends Change {
  what: string;
}

function pluginSteps({ dir }: Project): Step[] {
  return listFiles(kitFile('plugins', PLUGIN)).flatMap((name) => {
    const [file, content] = [
      path.join(dir, 'plugins', PLUGIN, name),
      readText(kitFile('plugins', PLUGIN, name)),
    ];
    // Git may have changed the copy's line ends.
    const isCurrent =
      fs.existsSync(file) && readText(file).replaceAll('\r', '') === content.replaceAll('\r', '');
    return isCurrent ? [] : [{ file, content, what: 'the build plugin' }];
  });
}

function editSteps(file: string, what: string, edit: (text: string) => string): Step[] {
  const { text, encode } = fs.existsSync(file) ? openText(file) : { text: '', encode: Buffer.from };
  const edited = edit(text);
  return edited === text ? [] : [{ file, content: encode(edited), what }];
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
        `Move it to devDependencies: npm install --save-dev ${KIT_NAME}`,
    );
  } else if (name !== KIT_NAME && !findUp(dir, path.join('node_modules', KIT_NAME))) {
    notes.push(`The plugin needs ${KIT_NAME} in this project: npm install --save-dev ${KIT_NAME}`);
  }
  if (kind === 'classic')
    notes.push(
      'A classic project has no controllers to set up. Give each window a scope: new Scope().disposeWith(win)',
    );
  return notes;
}

function init(location: string, { dryRun = false }): void {
  const project = openProject(location);
  if (!project.tiappFile)
    throw new BuildError(`${project.dir} is not a Titanium project: it has no tiapp.xml.`);
  const steps = [
    ...pluginSteps(project),
    ...editSteps(project.tiappFile, `<plugin>${PLUGIN}</plugin>`, (xml) => addPlugin(xml, PLUGIN)),
    ...installSteps(project),
  ];
  const notes = advice(project);
  const [create, update] = dryRun ? ['would create', 'would update'] : ['created', 'updated'];
  const lines = steps.map(
    ({ file, what }) =>
      `${fs.existsSync(file) ? update : create} ${relativePath(project.dir, file)}: ${what}`,
  );
  if (!dryRun) applyChanges(steps);
  console.log(lines.join('\n') || 'Already set up: nothing to change.');
  for (const note of notes) console.log(`\n${note}`);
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
