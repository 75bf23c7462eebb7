import fs from 'node:fs';
import path from 'node:path';
import type { ProbeOptions } from '../../probe/types';
import { copyDirectory, copyFile, findUp, isDirectory, writeFile } from '../build/files';
import { KIT_NAME } from '../build/kit';
import type { Project } from '../build/project';
import { runtimeFiles } from '../build/runtime';

/** What a build makes, and what it does not read. */
const LEFT_OUT = new Set(['.git', 'build', 'dist', 'node_modules', 'Resources']);

/** Time for the app's first screen to open. */
const START_DELAY = 2000;

const starterOf = (options: ProbeOptions): string => `
;setTimeout(function () {
  Promise.resolve().then(function () {
    return require('${KIT_NAME}/probe').probe(${JSON.stringify(options)});
  }).catch(function (error) {
    Ti.API.error('${PROBE_FAILED}' + error);
  });
}, ${START_DELAY});
`;

/** Comes before the reason in the log, when the probe itself fails. */
export const PROBE_FAILED = 'The probe failed: ';

function copyProject({ dir }: Project, stageDir: string): void {
  for (const name of fs.readdirSync(dir).filter((each) => !LEFT_OUT.has(each))) {
    const [from, to] = [dir, stageDir].map((root) => path.join(root, name));
    if (isDirectory(from)) copyDirectory(from, to);
    else if (fs.existsSync(from) && fs.statSync(from).isFile()) copyFile(from, to);
  }
  const packages = findUp(dir, 'node_modules');
  if (packages) fs.symlinkSync(packages, path.join(stageDir, 'node_modules'), 'junction');
}

/** Makes a copy of the project that runs the probe when it starts. The project itself is only read. */
export function stageProbe(project: Project, stageDir: string, options: ProbeOptions): void {
  copyProject(project, stageDir);
  const appDir = path.join(stageDir, 'app');
  // As `anneal vendor` would, so that it works without the plugin. The plugin leaves a vendored runtime alone.
  for (const [name, content] of runtimeFiles(true))
    writeFile(path.join(appDir, 'lib', KIT_NAME, name), content);
  const typed = path.join(appDir, 'alloy.ts');
  fs.appendFileSync(
    fs.existsSync(typed) ? typed : path.join(appDir, 'alloy.js'),
    starterOf(options),
  );
}
