import fs from 'node:fs';
import path from 'node:path';
import { remove, writeFile } from './files';
import { KIT_NAME, kitFile, kitVersion } from './kit';
import { PLATFORM_FOLDERS } from './project';
import { PROBE, RUNTIME_FILES } from './runtime-files';
import { readText } from './text-file';

export type DeployType = 'development' | 'test' | 'production';

// Marks the files of every version, so it must go on matching what earlier ones wrote.
const BANNER = /^\/\* ti-anneal \S+, MIT licence\. Generated: do not edit\. \*\//;

/**
 * The content of each file that ships to a phone, by name. Titanium ignores `exports`, so each
 * subpath is a real file.
 */
export function runtimeFiles(withProbe: boolean): Map<string, string> {
  const banner = `/* ${KIT_NAME} ${kitVersion()}, MIT licence. Generated: do not edit. */ `;
  return new Map(
    RUNTIME_FILES.filter((name) => withProbe || name !== PROBE).map((name) => [
      name,
      banner + fs.readFileSync(kitFile('lib', name), 'utf8'),
    ]),
  );
}

export function isRuntimeFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile() && BANNER.test(readText(file));
}

function runtimeDir(resourcesDir: string): string {
  return path.join(resourcesDir, 'node_modules', KIT_NAME);
}

export function removeRuntime(resourcesDir: string): void {
  remove(runtimeDir(resourcesDir));
  const parent = path.dirname(runtimeDir(resourcesDir));
  if (fs.existsSync(parent) && fs.readdirSync(parent).length === 0) fs.rmdirSync(parent);
}

/**
 * Puts the runtime where Titanium's `require` finds it from any file. Returns false if the app
 * brings its own copy.
 */
export function placeRuntime(resourcesDir: string, deployType: DeployType): boolean {
  removeRuntime(resourcesDir);
  // Beside a copy from `anneal vendor`, `require` would take some entries from each, and the app
  // would have two cores.
  const roots = ['', ...Object.values(PLATFORM_FOLDERS).flat()];
  if (roots.some((root) => fs.existsSync(path.join(resourcesDir, root, KIT_NAME, 'core.js'))))
    return false;
  for (const [name, content] of runtimeFiles(deployType !== 'production'))
    writeFile(path.join(runtimeDir(resourcesDir), name), content);
  return true;
}
