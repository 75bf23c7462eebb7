import fs from 'node:fs';
import path from 'node:path';
import { BuildError } from '../build/build-error';
import { isDirectory, writeFile } from '../build/files';

export interface Change {
  file: string;
  content: string | Buffer;
}

export { lineEndOf } from '../fix/source/style';

function checkWritable(file: string, isFolder = false): void {
  if (!fs.existsSync(file)) return checkWritable(path.dirname(file), true);
  if (isDirectory(file) !== isFolder)
    throw new BuildError(`${file} is in the way: a ${isFolder ? 'folder' : 'file'} belongs there.`);
  fs.accessSync(file, fs.constants.W_OK);
}

/** Checks every file first, so that a read-only one does not leave the job half done. */
export function applyChanges(changes: Change[]): void {
  for (const { file } of changes) checkWritable(file);
  for (const { file, content } of changes) writeFile(file, content);
}
