import fs from 'node:fs';
import path from 'node:path';
import { keptLowering } from './cache/kept-lowering';
import { isDirectory, isInside, relativePath } from './files';
import { lowerChecked } from './lower';
import { withBindingMarks, withMarks } from './marks';
import type { SyntaxOptions } from './syntax-options';
import { readText, warningAboutEncoding } from './text-file';

// Scripts among the assets belong to web views, and a .ts file there is a video.
const ASSETS = /^(?:themes\/[^/]+\/)?(?:widgets\/[^/]+\/)?assets\//;

export interface AppLocation extends SyntaxOptions {
  appDir: string;
  /** What messages call `appDir`. */
  appName: string;
  /** A file is found under any case, as it is on macOS and Windows. */
  ignoresCase?: boolean;
  /** Lowered scripts are kept between compiles. */
  keepsLowering?: boolean;
}

function withCaseOnDisk(file: string): string {
  const dir = path.dirname(file);
  if (fs.existsSync(file) || !isDirectory(dir)) return file;
  const wanted = path.basename(file).toLowerCase();
  const name = fs.readdirSync(dir).find((each) => each.toLowerCase() === wanted);
  return name ? path.join(dir, name) : file;
}

/**
 * The app folder as Alloy is to see it: every script is a .js file in syntax that Alloy and the SDK
 * accept.
 */
export class AppSources {
  private readonly lowered = new Map<string, { text: string; code: string }>();
  private readonly warned = new Set<string>();

  constructor(private readonly location: AppLocation) {}

  nameOf(file: string): string {
    return path.posix.join(this.location.appName, relativePath(this.location.appDir, file));
  }

  contains(file: string): boolean {
    return isInside(this.location.appDir, file);
  }

  isScript(file: string): boolean {
    return (
      /\.[jt]s$/.test(file) &&
      this.contains(file) &&
      !ASSETS.test(relativePath(this.location.appDir, file))
    );
  }

  /** The file on disk behind a path that Alloy asks for. */
  actual(file: string): string {
    const typeScript = file.replace(/\.js$/, '.ts');
    if (this.isScript(file) && !fs.existsSync(file) && fs.existsSync(typeScript)) return typeScript;
    return this.location.ignoresCase && this.contains(file) ? withCaseOnDisk(file) : file;
  }

  /** A folder's entries under the names that Alloy is to see. */
  rename(dir: string, entries: string[]): string[] {
    return entries.flatMap((entry) => {
      if (!entry.endsWith('.ts')) return [entry];
      const file = path.join(dir, entry);
      if (!this.isScript(file)) return [entry];
      if (entry.endsWith('.d.ts') || entry.includes('node_modules/')) return [];
      const script = file.replace(/ts$/, 'js');
      if (!fs.existsSync(script)) return [entry.replace(/ts$/, 'js')];
      console.warn(
        `[WARN] ${this.nameOf(file)} is left out, because ${this.nameOf(script)} exists.`,
      );
      return [];
    });
  }

  /** Reads a file that `actual` returned. Throws a BuildError for a script with a syntax error. */
  read(file: string): string {
    const text = readText(file);
    this.warnOfStrayBytes(file, text);
    if (!this.isScript(file)) return text;
    // Alloy reads most scripts twice, and an alloy.jmk task may rewrite one in between.
    const known = this.lowered.get(file);
    if (known?.text === text) return known.code;
    const lower = this.location.keepsLowering ? keptLowering : lowerChecked;
    const name = this.nameOf(file);
    const code = lower(withMarks(text, name, this.location), name, this.location);
    this.lowered.set(file, { text, code });
    return code;
  }

  /** What Alloy generated from the files in `read`, as it is to be written to `file`. */
  finish(code: string, file: string, read: string[]): string {
    if (this.location.markedDir === undefined) return code;
    const own = read.filter((each) => this.contains(each));
    return withBindingMarks(code, file, own, (each) => this.nameOf(each));
  }

  /** Alloy would ship the replacement characters without a word. */
  private warnOfStrayBytes(file: string, text: string): void {
    if (!text.includes('\uFFFD') || this.warned.has(file)) return;
    this.warned.add(file);
    const warning = warningAboutEncoding(file, this.nameOf(file), text);
    if (warning) console.warn(`[WARN] ${warning}`);
  }
}
