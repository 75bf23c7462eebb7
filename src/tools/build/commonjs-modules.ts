// The Titanium modules that are written in JavaScript: modules/commonjs/<id>/<version>/.
import fs from 'node:fs';
import path from 'node:path';
import { isDirectory, listFiles } from './files';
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

/** The files of the modules that tiapp.xml lists: where each comes from, by its path in the app. */
export function commonJsModuleFiles(projectDir: string, tiapp: string): Map<string, string> {
  const files = new Map<string, string>();
  const modulesDir = path.join(projectDir, 'modules', 'commonjs');
  if (!isDirectory(modulesDir)) return files;
  const [list] = childElements(parseXml(tiapp).root, 'modules');
  for (const module of childElements(list, 'module')) {
    const id = textOf(module);
    const platforms = module.getAttribute('platform') || 'commonjs';
    const dir = folderOf(path.join(modulesDir, id), module.getAttribute('version'));
    if (!id || !dir || !platforms.includes('commonjs')) continue;
    for (const name of listFiles(dir))
      if (!NOT_SHIPPED.test(name)) files.set(`${id}/${name}`, path.join(dir, name));
  }
  return files;
}
