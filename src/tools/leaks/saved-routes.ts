// Writes the learnt replies to a file that the setting `routes` takes.
import fs from 'node:fs';
import { BuildError } from '../build/build-error';
import { isDirectory, writeFile } from '../build/files';
import { readJson } from '../build/text-file';
import { isRouteTable } from '../driver/har';
import type { Routes } from '../headless/network/routes';

const isScript = (file: string): boolean => /\.c?js$/.test(file);

/** The routes that the file has already. It throws if writing the file would lose anything. */
export function routesSavedIn(file: string): Routes {
  if (isDirectory(file))
    throw new BuildError(`--save-routes needs the name of a file, and ${file} is a folder.`);
  if (!fs.existsSync(file)) return {};
  const saved = isScript(file) ? undefined : readJson<unknown>(file);
  if (isRouteTable(saved)) return saved;
  throw new BuildError(
    `${file} exists, and is no JSON file of routes that --save-routes could add to. Choose another name.`,
  );
}

/** A route that the file has stays as it is, since a user may have corrected it. */
export function saveRoutes(file: string, learnt: Routes): void {
  const saved = routesSavedIn(file);
  const json = JSON.stringify({ ...saved, ...learnt, ...saved }, null, 2);
  writeFile(file, isScript(file) ? `module.exports = ${json};\n` : `${json}\n`);
}
