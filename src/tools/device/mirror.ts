// Copies a folder for a native build, to which links matter: frameworks and pnpm's node_modules
// are made of them.
import fs from 'node:fs';
import path from 'node:path';
import { copyFile, isDirectory, isInside } from '../build/files';

export interface MirrorOptions {
  /** Leave a link that leads out of the folder as a link. By default, its target is copied. */
  keepOuterLinks?: boolean;
  /** Names to pass over, at the top. */
  leaveOut?: string[];
}

function link(target: string, file: string, isFolder: boolean): void {
  if (process.platform !== 'win32')
    return fs.symlinkSync(path.relative(path.dirname(file), target), file);
  // A junction is the one kind of link that Windows lets everybody make.
  if (isFolder) fs.symlinkSync(target, file, 'junction');
}

export function mirror(fromDir: string, toDir: string, options: MirrorOptions = {}): void {
  const root = fs.realpathSync(fromDir);
  const copyOf = (file: string): string => path.join(toDir, path.relative(root, file));

  function copyLink(file: string): void {
    if (!fs.existsSync(file)) return;
    const target = fs.realpathSync(file);
    const isFolder = isDirectory(target);
    const canLink = isFolder || process.platform !== 'win32';
    const isInner = target === root || isInside(root, target);
    // A copy of a folder that holds this one would never end.
    const staysLink = options.keepOuterLinks || isInside(target, root);
    if (canLink && isInner) link(copyOf(target), copyOf(file), isFolder);
    else if (canLink && staysLink) link(target, copyOf(file), isFolder);
    else if (isFolder) mirror(target, copyOf(file));
    else copyFile(target, copyOf(file));
  }

  function copyFolder(dir: string, leaveOut: string[] = []): void {
    fs.mkdirSync(copyOf(dir), { recursive: true });
    for (const entry of fs.readdirSync(dir, { withFileTypes: true })) {
      const file = path.join(dir, entry.name);
      if (entry.name === '.git' || leaveOut.includes(entry.name)) continue;
      if (entry.isSymbolicLink()) copyLink(file);
      else if (entry.isDirectory()) copyFolder(file);
      else if (entry.isFile()) copyFile(file, copyOf(file));
    }
  }

  copyFolder(root, options.leaveOut);
}
