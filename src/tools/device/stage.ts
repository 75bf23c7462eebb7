// Makes a copy of the project that runs the probe when it starts. The project is only read.
import fs from 'node:fs';
import path from 'node:path';
import type { ProbeOptions } from '../../probe/types';
import { copyFile, findUp, isDirectory, remove, writeFile } from '../build/files';
import { KIT_NAME } from '../build/kit';
import type { Project } from '../build/project';
import { runtimeFiles } from '../build/runtime';
import { openText } from '../build/text-file';
import { mirror } from './mirror';

/** What a build makes, and what it does not read. */
const LEFT_OUT = new Set(['.git', 'build', 'dist', 'node_modules', 'Resources']);

/** Time for the app's first screen to open. */
const START_DELAY = 2000;

/** Comes before the reason in the log, when the probe itself fails. */
export const PROBE_FAILED = 'The probe failed: ';

/** Where an app may keep its screens' options. Alloy leaves app/specs out of a release. */
export const SCREENS_MODULE = 'specs/probe';

export function hasScreensModule({ sourceDir }: Project): boolean {
  return ['js', 'ts'].some((type) =>
    fs.existsSync(path.join(sourceDir, `${SCREENS_MODULE}.${type}`)),
  );
}

/** The code that goes at the end of alloy.js. */
function starterOf(project: Project, options: ProbeOptions): string {
  const ownOptions = hasScreensModule(project) ? `require('/${SCREENS_MODULE}')` : '{}';
  return `
;setTimeout(function () {
  Promise.resolve().then(function () {
    var options = ${JSON.stringify(options)};
    var own = ${ownOptions};
    own = own.__esModule && own.default || own;
    options.screens.forEach(function (screen) { Object.assign(screen, own[screen.controller]); });
    return require('${KIT_NAME}/probe').probe(options);
  }).catch(function (error) {
    Ti.API.error('${PROBE_FAILED}' + error);
  });
}, ${START_DELAY});
`;
}

function copySources({ dir }: Project, stageDir: string): void {
  for (const name of fs.readdirSync(dir).filter((each) => !LEFT_OUT.has(each))) {
    const from = path.join(dir, name);
    const stats = fs.statSync(from, { throwIfNoEntry: false });
    if (stats?.isDirectory()) mirror(from, path.join(stageDir, name));
    if (stats?.isFile()) copyFile(from, path.join(stageDir, name));
  }
}

/**
 * The SDK asks npm's Arborist which packages to ship, and behind a linked node_modules that misses
 * the indirect ones. So the project's own are copied. Those of a folder further up, as in a
 * monorepo, are never shipped, and a link from above the copy lets the build's tools find them.
 */
function copyPackages({ dir }: Project, stageDir: string): void {
  const own = path.join(dir, 'node_modules');
  if (isDirectory(own)) {
    const options = { keepOuterLinks: true, leaveOut: ['.cache', '.package-lock.json'] };
    mirror(own, path.join(stageDir, 'node_modules'), options);
  }
  const shared = findUp(path.dirname(dir), 'node_modules');
  if (shared) fs.symlinkSync(shared, path.join(stageDir, '..', 'node_modules'), 'junction');
}

/** Returns the folder of the copy, which is inside `workDir`. */
export function stageProbe(project: Project, workDir: string, options: ProbeOptions): string {
  const stageDir = path.join(workDir, 'project');
  copySources(project, stageDir);
  copyPackages(project, stageDir);

  // Vendored, so that it works without the plugin. The plugin leaves a vendored runtime alone.
  const appDir = path.join(stageDir, 'app');
  const runtimeDir = path.join(appDir, 'lib', KIT_NAME);
  remove(runtimeDir);
  for (const [name, content] of runtimeFiles(true)) writeFile(path.join(runtimeDir, name), content);

  // Where there are both, the build takes alloy.js.
  const candidates = ['alloy.js', 'alloy.ts'].map((name) => path.join(appDir, name));
  const start = candidates.find((file) => fs.existsSync(file));
  const starter = starterOf(project, options);
  if (start) {
    const { text, encode } = openText(start);
    writeFile(start, encode(text + starter));
  } else {
    writeFile(candidates[0], starter);
  }
  return stageDir;
}
