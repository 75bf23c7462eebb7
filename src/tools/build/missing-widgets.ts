// Alloy refuses a project that lacks a widget which it depends on. Where that is no mistake of the
// project's, the copy gets a stand-in: an empty view whose methods do nothing.

import path from 'node:path';
import { isDirectory, listFiles, writeFile } from './files';
import { readJson, readText } from './text-file';

const MANIFEST = /^(config|widgets\/[^/]+\/widget)\.json$/;
/** Alloy once came with these. */
const ONCE_BUILT_IN = /^com\.appcelerator\.(bouncylogo|buttongrid|drawer|loading)$/;

/** A config.json or a widget.json. */
interface Manifest {
  id?: string;
  dependencies?: object;
}

function manifestsIn(appDir: string): Manifest[] {
  const files = listFiles(appDir).filter((file) => MANIFEST.test(file));
  return files.flatMap((file) => {
    try {
      return readJson<Manifest | null>(path.join(appDir, file)) ?? [];
    } catch {
      // Alloy says what is wrong with the file.
      return [];
    }
  });
}

/** Its methods are not known, so it gets one for each name that a controller calls on anything. */
function scriptFor(appDir: string): string {
  const scripts = listFiles(appDir).filter((file) => /(^|\/)controllers\/.*\.[jt]s$/.test(file));
  const code = scripts.map((file) => readText(path.join(appDir, file))).join('\n');
  const names = new Set([...code.matchAll(/(?<=[\w)]\.)[a-z]\w*(?=\()/g)].map(([name]) => name));
  return `${JSON.stringify([...names])}.forEach(function (name) {
    if (!(name in $) && name !== 'then') $[name] = function () {};
  });`;
}

/** `appDir` is the copy of `originalDir`. Returns a warning if it adds any. */
export function supplyWidgets(appDir: string, originalDir: string): string | undefined {
  // A git submodule that was not fetched is an empty folder.
  const isUnfetched = (id: string): boolean => {
    const dir = path.join(originalDir, 'widgets', id);
    return isDirectory(dir) && listFiles(dir).length === 0;
  };
  const manifests = manifestsIn(appDir);
  const isThere = (id: string): boolean => manifests.some((manifest) => manifest.id === id);
  const listed = new Set(manifests.flatMap(({ dependencies }) => Object.keys(dependencies ?? {})));
  const missing = [...listed].filter(
    (id) => !isThere(id) && (ONCE_BUILT_IN.test(id) || isUnfetched(id)),
  );
  if (missing.length === 0) return undefined;

  const script = scriptFor(appDir);
  for (const id of missing) {
    const dir = path.join(appDir, 'widgets', id);
    writeFile(path.join(dir, 'widget.json'), JSON.stringify({ id, platforms: 'android,ios' }));
    writeFile(path.join(dir, 'views', 'widget.xml'), '<Alloy><View/></Alloy>');
    writeFile(path.join(dir, 'controllers', 'widget.js'), script);
  }
  return `Stand-ins took the place of widgets that the project lacks: ${missing.join(', ')}.`;
}
