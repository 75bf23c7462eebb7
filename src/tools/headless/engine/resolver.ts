import { posix } from 'node:path';
import type { Bundle } from './bundle';

/** Finds the file behind an id as Titanium does, which ignores `exports` in a package.json. */
export class Resolver {
  /** `find` gives the app's file at a path, if there is one. */
  constructor(
    private readonly bundle: Bundle,
    private readonly find: (path: string) => string | undefined,
  ) {}

  resolve(id: string, dir: string): string | undefined {
    if (/^(\/|\.\.?(\/|$))/.test(id)) return this.asFileOrFolder(posix.resolve(dir, id));
    const root = posix.resolve('/', id);
    return this.asModule(id) ?? this.inNodeModules(id, dir) ?? this.asFileOrFolder(root);
  }

  /** A CommonJS module of tiapp.xml is a folder with its id. */
  private asModule(id: string): string | undefined {
    if (id.includes('/')) return undefined;
    return this.find(`/${id}/${id}.js`) ?? this.asFolder(`/${id}`);
  }

  private inNodeModules(id: string, dir: string): string | undefined {
    const found = this.asFileOrFolder(posix.join(dir, 'node_modules', id));
    if (found || dir === '/') return found;
    return this.inNodeModules(id, posix.dirname(dir));
  }

  private asFileOrFolder(path: string): string | undefined {
    return this.firstOf(path, `${path}.js`, `${path}.json`) ?? this.asFolder(path);
  }

  private asFolder(dir: string): string | undefined {
    const entry = posix.resolve(dir, this.mainOf(dir) || '.');
    const main = entry === dir ? undefined : this.asFileOrFolder(entry);
    return main ?? this.firstOf(posix.join(dir, 'index.js'), posix.join(dir, 'index.json'));
  }

  private mainOf(dir: string): string | undefined {
    const manifest = this.find(posix.join(dir, 'package.json'));
    return manifest && (JSON.parse(this.bundle.text(manifest)) as { main?: string }).main;
  }

  private firstOf(...paths: string[]): string | undefined {
    return paths.map(this.find).find(Boolean);
  }
}
