// Makes Alloy's compiler read the app through `AppSources`, by giving it file functions of our own.
// It then sees book.js where there is a book.ts, and lowered code where there is modern syntax.
// Nothing is written into the app.
import path from 'node:path';
import { type AppLocation, AppSources } from '../app-sources';
import { BuildError } from '../build-error';
import { writeFile } from '../files';
import { replaceAlloyImports } from './imports';
import { type CompileRecord, emptyRecord } from './record';

type Call = (file: string, ...rest: unknown[]) => unknown;
type FileSystem = Record<string, Call>;

const PACKAGED_WIDGET = /[\\/]node_modules[\\/]alloy-widget-/;

function overlayFileSystem(
  real: FileSystem,
  sources: AppSources,
  record: CompileRecord,
): FileSystem {
  const copied = new Set<string>();
  const isUsers = (file: string): boolean => sources.contains(file) || PACKAGED_WIDGET.test(file);

  function read(file: string): string {
    try {
      return sources.read(file);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      // Alloy swallows what reading a migration throws, so end the build here, as Alloy would.
      record.pending = [];
      console.error(error.message.replace(/^/gm, '[ERROR] '));
      return process.exit(1);
    }
  }

  return {
    ...real,
    existsSync: (file) => real.existsSync(typeof file === 'string' ? sources.actual(file) : file),
    statSync: (file, ...rest) => real.statSync(sources.actual(file), ...rest),
    readdirSync: (dir) => sources.rename(dir, real.readdirSync(dir) as string[]),
    readFileSync(requested, ...rest) {
      if (!isUsers(requested)) return real.readFileSync(requested, ...rest);
      const file = sources.actual(requested);
      if (!copied.has(file)) record.pending.push(file);
      return rest.length > 0 ? read(file) : real.readFileSync(file);
    },
    copySync(requested, to, ...rest) {
      const file = sources.actual(requested);
      if (isUsers(file) && requested.endsWith('.js')) {
        copied.add(file);
        record.origins[to as string] = [file];
      }
      if (sources.isScript(file)) return writeFile(to as string, read(file));
      return real.copySync(file, to, ...rest);
    },
    writeFileSync(file, ...rest) {
      if (file.endsWith('.js') && record.pending.length > 0 && !record.origins[file]) {
        record.origins[file] = [...new Set(record.pending)];
        record.pending = [];
        rest[0] = sources.finish(rest[0] as string, file, record.origins[file]);
      }
      return real.writeFileSync(file, ...rest);
    },
  };
}

/** Applies to a compiler that is loaded from now on. Returns a function that ends this. */
export function overlayAlloy(location: AppLocation, record = emptyRecord()): () => void {
  const sources = new AppSources(location);
  // Shared by Alloy's modules, whether they ask for fs or for fs-extra, which is a superset of it.
  let fileSystem: FileSystem;
  return replaceAlloyImports({
    'fs-extra'(real: FileSystem) {
      fileSystem ??= overlayFileSystem(real, sources, record);
      return fileSystem;
    },
    fs: (real) => fileSystem ?? real,
    path: () => ({ ...path, existsSync: (file: string) => fileSystem.existsSync(file) }),
    'walk-sync'(walk: Call) {
      return (dir: string, ...rest: unknown[]) =>
        sources.rename(dir, walk(dir, ...rest) as string[]);
    },
  });
}
