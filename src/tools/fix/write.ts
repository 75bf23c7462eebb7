// Writes the repairs into the project. Every new text first goes to a file beside its target, and
// only then are they all renamed into place. So no file is ever half written. Nothing here is
// asynchronous, so the command's handler for Ctrl-C runs either before all of it or after.
import fs from 'node:fs';
import path from 'node:path';
import { isDirectory, remove } from '../build/files';
import type { FileChange } from './workspace';

const OWNER_MAY_WRITE = 0o200;

function mayWrite(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    // The system lets root write anything, but the mark still says what the user wants.
    return (fs.statSync(file).mode & OWNER_MAY_WRITE) !== 0;
  } catch {
    return false;
  }
}

/** The file itself, or else the nearest folder above it that exists. */
function nearestExisting(file: string): string {
  return fs.existsSync(file) ? file : nearestExisting(path.dirname(file));
}

/** Why a file of the project must be left as it is, if it must. */
export function obstacleTo(projectDir: string, { file, before }: FileChange): string | undefined {
  const absolute = path.join(projectDir, file);
  const exists = fs.existsSync(absolute);
  const real = fs.realpathSync(nearestExisting(absolute));
  const inProject = path.relative(fs.realpathSync(projectDir), real).split(path.sep);
  if (inProject.includes('node_modules'))
    return `${file} is in node_modules, which is never edited.`;
  if (inProject[0] === '..') return `${file} is a link to a file outside the project.`;
  if (exists === isDirectory(real)) return `Something else is in the way of ${file}.`;
  const isSame = exists ? before?.equals(fs.readFileSync(real)) : !before;
  if (!isSame) return `${file} changed while anneal fix was running.`;
  if (exists && !mayWrite(real)) return `${file} is read-only.`;
  if (!mayWrite(exists ? path.dirname(real) : real)) return `The folder of ${file} is read-only.`;
  return undefined;
}

function writeBeside(target: string, temporary: string, content: Buffer): void {
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  fs.writeFileSync(temporary, content, { flush: true });
  if (!stats) return;
  fs.chmodSync(temporary, stats.mode);
  if (process.getuid?.() === 0) fs.chownSync(temporary, stats.uid, stats.gid);
}

/** Makes all of the changes or, if the system refuses one, none. */
export function writeChanges(projectDir: string, changes: FileChange[]): void {
  const jobs = changes.map((change) => {
    const absolute = path.join(projectDir, change.file);
    // A link stays a link: the file behind it is replaced.
    const target = change.before ? fs.realpathSync(absolute) : absolute;
    return { ...change, target, temporary: `${target}.anneal-${process.pid}` };
  });
  const madeFolders: string[] = [];
  const renamed: typeof jobs = [];
  try {
    for (const { target, temporary, after } of jobs) {
      const made = fs.mkdirSync(path.dirname(target), { recursive: true });
      if (made) madeFolders.push(made);
      writeBeside(target, temporary, after);
    }
    for (const job of jobs) {
      fs.renameSync(job.temporary, job.target);
      renamed.push(job);
    }
  } catch (error) {
    for (const { temporary } of jobs) if (fs.existsSync(temporary)) remove(temporary);
    for (const { target, temporary, before } of renamed) {
      if (before) {
        writeBeside(target, temporary, before);
        fs.renameSync(temporary, target);
      } else {
        remove(target);
      }
    }
    madeFolders.forEach(remove);
    throw error;
  }
}
