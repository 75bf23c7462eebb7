// A kept result depends on the code that made it. A fingerprint stands for that code.
import fs from 'node:fs';
import path from 'node:path';
import { findUp, isDirectory, listFiles } from '../files';
import { readManifest } from '../shipped-packages';
import { hashOf } from './store';

/** The versions of a package and of the Babel packages that it depends on, directly or not. */
function versionsOf(packageDir: string): string[] {
  const versions: string[] = [];
  const dirs = new Set([packageDir]);
  for (const dir of dirs) {
    const realDir = fs.realpathSync.native(dir);
    const { name, version, dependencies = {} } = readManifest(realDir);
    versions.push(`${name}@${version}`);
    // Most packages have no node_modules of their own, and find Babel beside themselves.
    const start = findUp(realDir, 'node_modules');
    for (const dependency of Object.keys(dependencies)) {
      if (!start || !dependency.startsWith('@babel/')) continue;
      if (dirs.has(path.join(start, dependency))) continue;
      const found = findUp(path.dirname(start), path.join('node_modules', dependency));
      if (found) dirs.add(found);
    }
  }
  return versions;
}

function scriptsAt(source: string): string[] {
  if (!isDirectory(source)) return [source];
  const names = listFiles(source).filter((name) => name.endsWith('.js'));
  return names.map((name) => path.join(source, name));
}

/**
 * `sources` are the package's scripts, or folders of scripts, that do the work. They count by their
 * text, since a package may be patched or rebuilt under the same version.
 */
export function fingerprintOf(packageDir: string, sources: string[]): string {
  const texts = sources.flatMap(scriptsAt).map((file) => fs.readFileSync(file, 'utf8'));
  return hashOf([versionsOf(packageDir), texts]);
}
