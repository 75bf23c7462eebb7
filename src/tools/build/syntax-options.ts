import fs from 'node:fs';
import path from 'node:path';
import { readText } from './text-file';

export interface SyntaxOptions {
  legacyDecorators: boolean;
  /** The app folder's path in the project, if its scripts get the watcher's marks. */
  markedDir?: string;
}

/** The setting, on a line that is not commented out. */
const LEGACY_DECORATORS = /^(?!\s*\/[/*]).*"experimentalDecorators"\s*:\s*true/m;

/** Decorators follow the project's TypeScript setting, so that the editor and the build agree. */
export function syntaxOptionsOf(projectDir: string): SyntaxOptions {
  const configs = ['tsconfig.json', 'jsconfig.json']
    .map((name) => path.join(projectDir, name))
    .filter((file) => fs.existsSync(file));
  return { legacyDecorators: configs.some((file) => LEGACY_DECORATORS.test(readText(file))) };
}
