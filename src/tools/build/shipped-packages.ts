import fs from 'node:fs';
import path from 'node:path';
import { findUp } from './files';
import { KIT_NAME } from './kit';
import { readJson } from './text-file';

export interface PackageManifest {
  name?: string;
  version?: string;
  devDependencies?: Record<string, string>;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  titanium?: { ignore?: boolean; type?: string };
}

export function readManifest(dir: string): PackageManifest {
  const file = path.join(dir, 'package.json');
  return fs.existsSync(file) ? (readJson<PackageManifest | null>(file) ?? {}) : {};
}

/** The folders of the production dependencies that the SDK copies into the app, direct or not. */
export function shippedPackages(projectDir: string): string[] {
  const shipped = new Set<string>();
  const visited = new Set([projectDir]);
  for (const dir of visited) {
    const { name, dependencies, optionalDependencies, peerDependencies, titanium } =
      readManifest(dir);
    // The kit's dependencies are its Node tooling.
    if (name === KIT_NAME) continue;
    if (dir !== projectDir) {
      if (titanium?.ignore || titanium?.type === 'native-module') continue;
      shipped.add(dir);
    }
    for (const dependency of Object.keys({
      ...dependencies,
      ...optionalDependencies,
      ...peerDependencies,
    })) {
      const found = findUp(dir, path.join('node_modules', dependency));
      if (found?.startsWith(path.join(projectDir, 'node_modules'))) visited.add(found);
    }
  }
  return [...shipped];
}
