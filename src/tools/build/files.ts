import fs from 'node:fs';
import path from 'node:path';

/** A relative path with forward slashes, as Titanium and our reports spell it on every system. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/');
}

export function isDirectory(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isDirectory();
}

/** By `path.relative`, since Windows spells one drive as C: or as c:. */
export function isInside(dir: string, file: string): boolean {
  const relative = path.relative(dir, file);
  return relative !== '' && relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Looks for `name` in `dir` and then in each folder above it. */
export function findUp(dir: string, name: string): string | undefined {
  const file = path.join(dir, name);
  if (fs.existsSync(file)) return file;
  return path.dirname(dir) === dir ? undefined : findUp(path.dirname(dir), name);
}

/**
 * The files below `dir`, relative to it. Follows links, and passes over broken ones as Alloy does.
 */
export function listFiles(dir: string): string[] {
  return fs
    .readdirSync(dir)
    .filter((name) => name !== '.git')
    .flatMap((name) => {
      const stats = fs.statSync(path.join(dir, name), { throwIfNoEntry: false });
      if (stats?.isDirectory())
        return listFiles(path.join(dir, name)).map((file) => `${name}/${file}`);
      return stats?.isFile() ? [name] : [];
    });
}

export function writeFile(file: string, content: string | Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** The copy is writable even if the original is not. */
export function copyFile(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  fs.chmodSync(to, fs.statSync(to).mode | 0o200);
}

/**
 * Gives a file a second name, which is quicker than a copy. Neither may be written to afterwards.
 */
export function linkFile(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  fs.rmSync(to, { force: true });
  // A symbolic link may lead to a file that is not ours to share.
  if (fs.lstatSync(from).isSymbolicLink()) return copyFile(from, to);
  try {
    fs.linkSync(from, to);
  } catch {
    // Not every file system has hard links.
    copyFile(from, to);
  }
}

export function copyDirectory(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const file of listFiles(from)) copyFile(path.join(from, file), path.join(to, file));
}

export function remove(file: string): void {
  // On Windows, a virus scanner or a process that is ending may hold a file for a moment.
  fs.rmSync(file, { recursive: true, force: true, maxRetries: 3 });
}
