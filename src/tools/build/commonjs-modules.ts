// The Titanium modules that are written in JavaScript: modules/commonjs/<id>/<version>/.
import fs from 'node:fs';
import path from 'node:path';
import { isDirectory, listFiles } from './files';
import type { Tiapp } from './tiapp';
import { childElements, parseXml, textOf } from './xml';

const NOT_SHIPPED = /^(?:apidoc|docs|documentation|example)\//;

/** The version that tiapp.xml asks for if it is there, or else the highest. */
function folderOf(moduleDir: string, wanted: string | null): string | undefined {
  const versions = (isDirectory(moduleDir) ? fs.readdirSync(moduleDir) : [])
    .filter((version) => isDirectory(path.join(moduleDir, version)))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const version = versions.find((each) => each === wanted) ?? versions.at(-1);
  return version && path.join(moduleDir, version);
}

interface Wanted {
  id: string;
  version: string | null;
}

function listedIn({ text }: Tiapp): Wanted[] {
  const [list] = childElements(parseXml(text).root, 'modules');
  return childElements(list, 'module')
    .filter((module) => (module.getAttribute('platform') || 'commonjs').includes('commonjs'))
    .map((module) => ({ id: textOf(module), version: module.getAttribute('version') }));
}

/**
 * The files of the modules that tiapp.xml lists, or of all if the project has no such file: where
 * each comes from, by its path in the app.
 */
export function commonJsModuleFiles(projectDir: string, tiapp: Tiapp): Map<string, string> {
  const files = new Map<string, string>();
  const modulesDir = path.join(projectDir, 'modules', 'commonjs');
  if (!isDirectory(modulesDir)) return files;
  const all = fs.readdirSync(modulesDir).map((id) => ({ id, version: null }));
  for (const { id, version } of tiapp.isDefault ? all : listedIn(tiapp)) {
    const dir = id && folderOf(path.join(modulesDir, id), version);
    if (!dir) continue;
    for (const name of listFiles(dir))
      if (!NOT_SHIPPED.test(name)) files.set(`${id}/${name}`, path.join(dir, name));
  }
  return files;
}
