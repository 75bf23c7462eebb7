// Alloy refuses a project that lists a widget and lacks it. Alloy's last try is to look for an npm
// package, so that search is where the copy gets a stand-in for the widget.
import path from 'node:path';
import { isDirectory, listFiles, writeFile } from '../files';
import { readText } from '../text-file';
import { replaceAlloyImports, withMembers } from './imports';
import type { CompileRecord } from './record';

interface Resolver {
  sync(request: string, options: object): string;
}

const WIDGET_PACKAGE = /^alloy-widget-(.+)[\\/]widget$/;
/** Alloy takes a package for a widget only if it has these. */
const KEYWORDS = ['appcelerator', 'titanium', 'alloy', 'widget'];
/** Alloy once came with these. */
const ONCE_BUILT_IN = /^com\.appcelerator\.(bouncylogo|buttongrid|drawer|loading)$/;

/** The text of the app's own scripts. */
function scriptsIn(appDir: string): string {
  const files = listFiles(appDir).filter((file) => /^(?!assets\/).*\.[jt]s$/.test(file));
  return files.map((file) => readText(path.join(appDir, file))).join('\n');
}

/** The widget's methods are not known, so it gets one for each name that the app calls. */
function controllerFor(scripts: string): string {
  const calls = [...scripts.matchAll(/(?<=[\w)]\.)[a-z]\w*(?=\()/g)];
  const names = new Set(calls.map(([name]) => name));
  return `${JSON.stringify([...names])}.forEach(function (name) {
    if (!(name in $) && name !== 'then') $[name] = function () {};
  });`;
}

/** A git submodule that was not fetched is an empty folder. */
function isEmptyFolder(dir: string): boolean {
  return isDirectory(dir) && listFiles(dir).length === 0;
}

/**
 * Writes a stand-in into `appDir`, which is the copy of `originalDir`, and returns its manifest.
 * A stand-in is an empty view whose methods do nothing. A widget that is only listed gets no view,
 * so Alloy still refuses any markup that uses it.
 */
function writeStandIn(id: string, appDir: string, originalDir: string): string {
  // The widget's own folder may be there, with another id in its manifest.
  const dir = path.join(appDir, 'widgets', `${encodeURIComponent(id)}.absent`);
  const scripts = scriptsIn(appDir);
  const isLeftOut = ONCE_BUILT_IN.test(id) || isEmptyFolder(path.join(originalDir, 'widgets', id));
  const isInScripts = ["'", '"', '`'].some((quote) => scripts.includes(quote + id + quote));
  if (isLeftOut || isInScripts) {
    writeFile(path.join(dir, 'views', 'widget.xml'), '<Alloy><View/></Alloy>');
    writeFile(path.join(dir, 'controllers', 'widget.js'), controllerFor(scripts));
  }
  const manifest = path.join(dir, 'widget.json');
  writeFile(manifest, JSON.stringify({ id, platforms: 'android,ios' }));
  writeFile(path.join(dir, 'package.json'), JSON.stringify({ keywords: KEYWORDS }));
  return manifest;
}

export function supplyWidgets(appDir: string, originalDir: string, record: CompileRecord): void {
  replaceAlloyImports({
    resolve: (real: Resolver) =>
      withMembers(real, {
        sync(request: string, options: object): string {
          try {
            return real.sync(request, options);
          } catch (error) {
            const id = WIDGET_PACKAGE.exec(request)?.[1];
            if (id === undefined) throw error;
            record.missingWidgets.push(id);
            return writeStandIn(id, appDir, originalDir);
          }
        },
      }),
  });
}
