import { writeFile } from '../files';
import { kitFile } from '../kit';

/** Writes a script, for Node's `--require` flag, that calls a function of lib/build.js. */
export function writePreload(file: string, functionName: string, options: object): string {
  const bundle = JSON.stringify(kitFile('lib', 'build.js'));
  writeFile(file, `require(${bundle}).${functionName}(${JSON.stringify(options)});\n`);
  return file;
}
