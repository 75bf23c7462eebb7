import path from 'node:path';
import { relativePath, remove, writeFile } from './files';
import { type Origin, type SourcePosition, type Tracer, traceScript } from './positions';
import type { Platform, Project } from './project';
import type { DeployType } from './runtime';
import type { SyntaxOptions } from './syntax-options';
import { readJson, readText } from './text-file';

interface Description {
  readonly projectDir: string;
  readonly kind: Project['kind'];
  readonly platform: Platform;
  readonly deployType: DeployType;
  /**
   * What the device would see as Resources: the platform's folder merged in, ES modules as
   * CommonJS, the kit's runtime.
   */
  readonly resourcesDir: string;
  /** The project's tiapp.xml, or what stands in for one that is missing or broken. */
  readonly tiappFile: string;
  /**
   * Holds `<language>/strings.xml`, merged from the app, its theme and its widgets. It may not
   * exist.
   */
  readonly i18nDir: string;
  /**
   * Where the compile went differently from a real build, such as with a template for tiapp.xml.
   */
  readonly warnings: readonly string[];
}

/**
 * A `resourceFile` is an absolute path below `resourcesDir`, or a path in the app such as
 * '/alloy/controllers/index.js'. Lines and columns count from 1, as in stack traces.
 */
export interface CompiledApp extends Description {
  /**
   * The user's line behind a position. There is none for code that Alloy generated or that belongs
   * to Alloy or the kit.
   */
  originalPosition(resourceFile: string, line: number, column?: number): SourcePosition | undefined;
  /**
   * The XML file, relative to the project, from which Alloy generated the part of a controller that
   * has no original position.
   */
  viewOf(resourceFile: string): string | undefined;
  /** Deletes the compiled files. */
  dispose(): void;
}

export interface Compilation {
  description: Description;
  syntax: SyntaxOptions;
  /** By path in `resourcesDir`. */
  origins: [string, Origin][];
}

function compilationFile(resourcesDir: string): string {
  return path.join(resourcesDir, '..', 'compilation.json');
}

export function saveCompilation(compilation: Compilation): void {
  writeFile(compilationFile(compilation.description.resourcesDir), JSON.stringify(compilation));
}

/**
 * Opens what `compileProject` made, given its `resourcesDir`. This is how another process gets at a
 * compiled app.
 */
export function openCompiledApp(resourcesDir: string): CompiledApp {
  const { description, syntax, ...compilation } = readJson<Compilation>(
    compilationFile(resourcesDir),
  );
  const origins = new Map(compilation.origins);
  const tracers = new Map<string, Tracer>();
  const nameOf = (file: string): string =>
    file.startsWith(resourcesDir) ? relativePath(resourcesDir, file) : file.replace(/^\//, '');
  const firstColumn = (name: string, line: number): number =>
    (readText(path.join(resourcesDir, name)).split('\n')[line - 1] ?? '').search(/\S|$/) + 1;

  return {
    ...description,
    originalPosition(resourceFile, line, column) {
      const name = nameOf(resourceFile);
      const origin = origins.get(name);
      if (!origin || line < 1) return undefined;
      const trace = tracers.get(name) ?? traceScript(origin, syntax);
      tracers.set(name, trace);
      return trace({ line, column: (column || firstColumn(name, line)) - 1 });
    },
    viewOf: (resourceFile) => origins.get(nameOf(resourceFile))?.view,
    dispose: () => remove(path.dirname(resourcesDir)),
  };
}
