import { looksLike } from '../../app-index/guesses';
import { isAlloysOwn } from '../../build/alloy/generated-code';
import type { CompiledApp } from '../../build/compiled-app';
import { controllerOf } from '../../build/controllers';
import type { Frame } from '../../build/frames';
import { instrument, instrumentLibrary, type Tracing } from './instrument';
import type { Site, TracedScript } from './rewriter';
import { keyOfFrame } from './syntax';

const PACKAGE = /(^|\/)(node_modules|ti-anneal)\//;
const STACK_DEPTH = 60;
const LARGE_SCRIPT = 40000;

/** A link made in a package, a vendored kit or Alloy's own code is put down to its caller. */
export const isAppScript = (file: string): boolean => !PACKAGE.test(file) && !isAlloysOwn(file);

/** A large script that knows nothing of the app's screens is a library that was copied into it. */
export function isCopiedLibrary(file: string, code: string): boolean {
  if (code.length < LARGE_SCRIPT || file === 'app.js' || controllerOf(file)) return false;
  return !looksLike('scriptThatKnowsTheApp', code);
}

export interface CallFrame extends Frame {
  functionName?: string;
}

const byApp = new WeakMap<CompiledApp, Map<string, Sources>>();

/**
 * The traced scripts of one compiled app, and the way back to the scripts as they were compiled.
 */
export class Sources {
  readonly sites: Site[] = [];
  /** The app to boot: it maps the columns of traced code. */
  readonly compiled: CompiledApp;
  private readonly scripts = new Map<string, TracedScript>();
  private readonly libraries = new Map<string, string>();
  /** Thousands of stacks share their frames, which keeps a heap snapshot small. */
  private readonly frames = new Map<string, CallFrame>();

  static of(compiled: CompiledApp, tracing: Tracing = { detail: 'links' }): Sources {
    const known = byApp.get(compiled) ?? new Map<string, Sources>();
    const key = `${tracing.detail} ${Boolean(tracing.isLenient)}`;
    const sources = known.get(key) ?? new Sources(compiled, tracing);
    byApp.set(compiled, known.set(key, sources));
    return sources;
  }

  private constructor(
    untraced: CompiledApp,
    readonly tracing: Tracing,
  ) {
    this.compiled = {
      ...untraced,
      originalPosition: (file, line, column) => {
        const before = column ? this.untrace({ file, line, column }) : undefined;
        return untraced.originalPosition(file, line, before?.column ?? column);
      },
    };
  }

  /** The code to run in place of a script's own. */
  transform(code: string, filename: string): string {
    const file = filename.slice(1);
    if (!this.scripts.has(file) && (!isAppScript(file) || isCopiedLibrary(file, code)))
      return this.libraryCode(code, file);
    const script = this.scripts.get(file) ?? instrument(code, file, this.sites, this.tracing);
    this.scripts.set(file, script);
    return script.code;
  }

  /** Where a place in the running code is in the untraced script, if that script is traced. */
  untrace({ file: filename, line, column }: Frame): Frame | undefined {
    const file = filename.slice(1);
    const script = this.scripts.get(file);
    return script && { file, line, column: script.originalColumn(line, column) };
  }

  /** The traced call that a frame of a stack is at. */
  callAt({ file, line, column }: Frame): Site | undefined {
    const isThere = (site: Site): boolean =>
      site.kind === 'call' && site.line === line && site.column === column && site.file === file;
    return this.sites.find(isThere);
  }

  /** The traced scripts on the call stack, innermost first. */
  stack(): CallFrame[] {
    const { prepareStackTrace, stackTraceLimit } = Error;
    try {
      Error.stackTraceLimit = STACK_DEPTH;
      Error.prepareStackTrace = (_, calls) => calls.flatMap((call) => this.frameOf(call) ?? []);
      return new Error().stack as unknown as CallFrame[];
    } finally {
      Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    }
  }

  /** A library matters only while replies are learnt, and only if it makes requests. */
  private libraryCode(code: string, file: string): string {
    if (this.tracing.detail !== 'replies' || isAlloysOwn(file)) return code;
    if (!this.libraries.has(file)) {
      const isTraced = code.includes('createHTTPClient') || code.includes('XMLHttpRequest');
      this.libraries.set(file, isTraced ? instrumentLibrary(code, file, this.sites) : code);
    }
    return this.libraries.get(file) as string;
  }

  private frameOf(call: NodeJS.CallSite): CallFrame | undefined {
    const file = call.getFileName() ?? '';
    if (!this.scripts.has(file.slice(1))) return undefined;
    const place = { file, line: call.getLineNumber() ?? 0, column: call.getColumnNumber() ?? 0 };
    const key = keyOfFrame(place);
    if (!this.frames.has(key)) {
      const functionName = call.getFunctionName() ?? undefined;
      this.frames.set(key, { ...(this.untrace(place) as Frame), functionName });
    }
    return this.frames.get(key);
  }
}
