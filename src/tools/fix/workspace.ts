// The copy of a project in which repairs are tried. The project itself is not touched until the
// end.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { copyFile, findUp, isDirectory, listFiles, remove, writeFile } from '../build/files';
import { openProject, type Project } from '../build/project';
import { openText } from '../build/text-file';

/** A file's bytes before and after. It is named from the project's folder. */
export interface FileChange {
  file: string;
  /** None for a new file. */
  before?: Buffer;
  after: Buffer;
}

const NOT_NEEDED = new Set(['.git', 'build', 'dist', 'node_modules']);

function link(target: string, file: string): void {
  fs.symlinkSync(target, file, 'junction');
}

/** Copies the folders in which files may change, and links the others. */
function copyProject({ dir, sourceDir }: Project, copyDir: string): void {
  fs.mkdirSync(copyDir);
  for (const name of fs.readdirSync(dir).filter((each) => !NOT_NEEDED.has(each))) {
    const from = path.join(dir, name);
    const to = path.join(copyDir, name);
    const mayChange = sourceDir === dir || sourceDir === from || name === 'plugins';
    if (!isDirectory(from)) {
      if (fs.statSync(from, { throwIfNoEntry: false })?.isFile()) copyFile(from, to);
    } else if (mayChange) {
      fs.mkdirSync(to);
      for (const file of listFiles(from)) copyFile(path.join(from, file), path.join(to, file));
    } else {
      link(from, to);
    }
  }
  const packages = findUp(dir, 'node_modules');
  if (!packages) return;
  // Only the packages in the project's own folder ship with the app.
  const home = path.dirname(packages) === dir ? copyDir : path.dirname(copyDir);
  link(packages, path.join(home, 'node_modules'));
}

export class Workspace {
  readonly project: Project;
  private readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-fix-')));
  /** For the workers' files, which go with the copy. */
  readonly tempDir = fs.mkdtempSync(path.join(this.root, 'temp-'));

  constructor(original: Project) {
    const dir = path.join(this.root, path.basename(original.dir) || 'project');
    try {
      copyProject(original, dir);
      this.project = openProject(dir);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** The change that gives a file this text, in the encoding that it has. */
  changeFor(file: string, text: string): FileChange {
    const absolute = path.join(this.project.dir, file);
    if (!fs.existsSync(absolute)) return { file, after: Buffer.from(text) };
    return { file, before: fs.readFileSync(absolute), after: openText(absolute).encode(text) };
  }

  /**
   * Runs `action` while the copy has these changes. At all other times it is as the project was.
   */
  async with<Result>(changes: FileChange[], action: () => Promise<Result>): Promise<Result> {
    try {
      for (const { file, after } of changes) writeFile(path.join(this.project.dir, file), after);
      return await action();
    } finally {
      for (const { file, before } of changes) {
        if (before) writeFile(path.join(this.project.dir, file), before);
        else remove(path.join(this.project.dir, file));
      }
    }
  }

  dispose(): void {
    remove(this.root);
  }
}
