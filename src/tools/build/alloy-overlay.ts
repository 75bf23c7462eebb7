import Module from 'node:module';
import path from 'node:path';
import { type AppLocation, AppSources } from './app-sources';
import { BuildError } from './build-error';
import { writeFile } from './files';
import { kitFile } from './kit';

export interface OverlayOptions extends AppLocation {
  /** Where to leave a `CompileRecord` when the process ends. */
  recordFile?: string;
}

export interface CompileRecord {
  /** For each script that Alloy wrote, the scripts and views that went into it. */
  origins: Record<string, string[]>;
  /** What Alloy had read since it last wrote a script: after a failure, the suspects. */
  pending: string[];
}

type Call = (file: string, ...rest: unknown[]) => unknown;
type FileSystem = Record<string, Call>;
type Loader = (
  request: string,
  parent: { filename?: string } | undefined,
  isMain: boolean,
) => unknown;

// CompilerMakeFile lends its `require` to alloy.jmk, whose tasks may rewrite sources and so must see the real ones.
const ALLOY_COMPILER =
  /[\\/]Alloy[\\/](?:utils|commands[\\/]compile[\\/](?!CompilerMakeFile).+)\.js$/;

function overlayFileSystem(
  real: FileSystem,
  sources: AppSources,
  record: CompileRecord,
): FileSystem {
  const copied = new Set<string>();
  const isUsers = (file: string): boolean =>
    sources.contains(file) || /[\\/]node_modules[\\/]alloy-widget-/.test(file);

  function read(file: string): string {
    try {
      return sources.read(file);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      // Alloy swallows what reading a migration throws, so end the build here, the way Alloy does.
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
      return sources.isScript(file)
        ? writeFile(to as string, read(file))
        : real.copySync(file, to, ...rest);
    },
    writeFileSync(file, ...rest) {
      if (file.endsWith('.js') && record.pending.length > 0)
        record.origins[file] ??= [...new Set(record.pending.splice(0))];
      return real.writeFileSync(file, ...rest);
    },
  };
}

/**
 * Makes an Alloy compiler that is loaded from now on read the app through `AppSources`. Only Alloy's own modules get
 * the changed file functions, and nothing is written into the app. Returns a function that ends this.
 */
export function overlayAlloy(options: OverlayOptions): () => void {
  const sources = new AppSources(options);
  const record: CompileRecord = { origins: {}, pending: [] };
  const { recordFile } = options;
  if (recordFile) process.on('exit', () => writeFile(recordFile, JSON.stringify(record)));

  // Shared by Alloy's modules, whether they ask for fs or for fs-extra, which is a superset of it.
  let fileSystem: FileSystem;
  const loader = Module as unknown as { _load: Loader };
  const loadModule = loader._load;
  const overlays = new Map<string, (real: never) => unknown>([
    ['fs-extra', (real) => (fileSystem ??= overlayFileSystem(real, sources, record))],
    ['fs', (real) => fileSystem ?? real],
    ['path', () => ({ ...path, existsSync: (file: string) => fileSystem.existsSync(file) })],
    [
      'walk-sync',
      (real: Call) =>
        (dir: string, ...rest: unknown[]) =>
          sources.rename(dir, real(dir, ...rest) as string[]),
    ],
  ]);
  loader._load = function (request, parent, isMain) {
    const real = loadModule.call(this, request, parent, isMain);
    const overlay = overlays.get(request);
    return overlay && ALLOY_COMPILER.test(parent?.filename ?? '') ? overlay(real as never) : real;
  };
  return () => {
    loader._load = loadModule;
  };
}

/** Writes a script that calls `overlayAlloy`, for the `--require` flag of the Node process that runs Alloy. */
export function writePreload(file: string, options: OverlayOptions): string {
  writeFile(
    file,
    `require(${JSON.stringify(kitFile('lib', 'build.js'))}).overlayAlloy(${JSON.stringify(options)});\n`,
  );
  return file;
}
