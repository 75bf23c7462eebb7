// Which source file a `require` or an `import` loads.
import { posix } from 'node:path';
import { append } from '../build/lists';
import type { Project } from '../build/project';

/** Alloy copies these folders to the root of the built app, and a widget's below its id. */
const ALLOY_ROOT = /^(?:widgets\/([^/]+)\/)?(?:lib|vendor|assets)\/(.+)$/;
const PLATFORM_FOLDER = /^(?:ios|iphone|android)\//;

/** The path that a source file has in the built app. `inApp` starts below app/ or Resources/. */
function builtPath(inApp: string, kind: Project['kind']): string {
  const script = inApp.replace(/\.ts$/, '.js');
  if (kind === 'classic') return `/${script.replace(PLATFORM_FOLDER, '')}`;
  if (script === 'alloy.js') return '/app.js';
  const [, widget = '', name] = ALLOY_ROOT.exec(script) ?? [];
  if (name) return posix.join('/', widget, name.replace(PLATFORM_FOLDER, ''));
  return `/alloy/${script.replace(/(^|\/)controllers\/(?:ios|android)\//, '$1controllers/')}`;
}

export class Modules {
  private readonly builtPaths = new Map<string, string>();
  /** By built path in lower case: macOS and Windows find a file under any case. */
  private readonly sources = new Map<string, string[]>();

  /** `files` has, for each file, its path below app/ or Resources/. */
  constructor(files: Map<string, string>, kind: Project['kind']) {
    for (const [file, inApp] of files) {
      if (!/\.(c?js|ts|json)$/.test(file)) continue;
      const built = builtPath(inApp, kind);
      this.builtPaths.set(file, built);
      append(this.sources, built.toLowerCase(), file);
    }
  }

  /** Such as '/net/api.js' for app/lib/ios/net/api.ts. Each platform's version has the same. */
  builtPathOf(file: string): string {
    return this.builtPaths.get(file) ?? `/${file}`;
  }

  /** One file, or one for each platform. None for a native module, a package or Alloy's own. */
  resolve(id: string, fromFile: string): string[] {
    const isRelative = /^\.\.?(\/|$)/.test(id);
    const base = isRelative ? posix.dirname(this.builtPathOf(fromFile)) : '/';
    const wanted = posix.resolve(base, id.replace(/\.ts$/, '.js')).toLowerCase();
    const candidates = [wanted, `${wanted}.js`, `${wanted}.json`, posix.join(wanted, 'index.js')];
    return candidates.map((each) => this.sources.get(each)).find(Boolean) ?? [];
  }
}
