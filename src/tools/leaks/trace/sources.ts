import type { CompiledApp } from '../../build/compiled-app';
import type { Frame } from '../../build/frames';
import { instrument, type Site, type TracedScript } from './instrument';

// Packages, a vendored kit, and what Alloy ships or makes from styles. A link made in there is put down to its caller.
const LIBRARY =
  /(^|\/)(node_modules|ti-anneal)\/|^alloy\.js$|^alloy\/(?!controllers\/|models\/|sync\/|widgets\/[^/]+\/(?!styles\/))|\/BaseController\.js$/;
const STACK_DEPTH = 60;

const byApp = new WeakMap<CompiledApp, Sources>();

/** The traced scripts of one compiled app, and the way back from them to the scripts as they were compiled. */
export class Sources {
  readonly sites: Site[] = [];
  /** The app to boot: it maps the columns of traced code. */
  readonly compiled: CompiledApp;
  private readonly scripts = new Map<string, TracedScript>();

  static of(compiled: CompiledApp): Sources {
    const sources = byApp.get(compiled) ?? new Sources(compiled);
    byApp.set(compiled, sources);
    return sources;
  }

  private constructor(untraced: CompiledApp) {
    this.compiled = {
      ...untraced,
      originalPosition: (file, line, column) =>
        untraced.originalPosition(
          file,
          line,
          column && (this.untrace({ file, line, column })?.column ?? column),
        ),
    };
  }

  /** The code to run in place of a script's own. */
  transform(code: string, filename: string): string {
    const file = filename.slice(1);
    if (LIBRARY.test(file)) return code;
    const script = this.scripts.get(file) ?? instrument(code, file, this.sites);
    this.scripts.set(file, script);
    return script.code;
  }

  /** Where a place in the running code is in the untraced script. Nothing, if that script is not traced. */
  untrace({ file: filename, line, column }: Frame): Frame | undefined {
    const file = filename.slice(1);
    const script = this.scripts.get(file);
    return script && { file, line, column: script.originalColumn(line, column) };
  }

  /** The traced scripts on the call stack, innermost first. */
  stack(): Frame[] {
    const { prepareStackTrace, stackTraceLimit } = Error;
    try {
      Error.stackTraceLimit = STACK_DEPTH;
      Error.prepareStackTrace = (_, calls) =>
        calls.flatMap(
          (call) =>
            this.untrace({
              file: call.getFileName() ?? '',
              line: call.getLineNumber() ?? 0,
              column: call.getColumnNumber() ?? 0,
            }) ?? [],
        );
      return new Error().stack as unknown as Frame[];
    } finally {
      Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    }
  }
}
