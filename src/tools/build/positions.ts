// From a point in a compiled script back to the user's line. A script goes through up to three
// steps (lowering, Alloy, and ES modules to CommonJS), and each is undone in turn.
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { align } from './align';
import { lower, parse, type Rewritten, toCommonJs } from './lower';
import { withMarks } from './marks';
import type { Point } from './point';
import type { SyntaxOptions } from './syntax-options';
import { readText } from './text-file';

export interface SourcePosition {
  /** Relative to the project, with forward slashes. */
  file: string;
  line: number;
}

export function placeOf({ file, line }: Partial<SourcePosition>): string {
  return `${file}:${line}`;
}

/** For sorting: by file, and then by line. */
export function byPlace(a: SourcePosition, b: SourcePosition): number {
  return a.file.localeCompare(b.file) || a.line - b.line;
}

/** How one script of the compiled app came to be. */
export interface Origin {
  /** The script before ES modules became CommonJS: Alloy's output, or the user's own file. */
  built: string;
  /**
   * The user's scripts in it: `file` is where to read one, and `name` is its path in the project.
   */
  sources: { file: string; name: string }[];
  /** The path in the project of the view whose markup is in it. */
  view?: string;
}

export type Tracer = (point: Point) => SourcePosition | undefined;

function undo(step: Rewritten | undefined): (point: Point) => Point | undefined {
  if (!step) return (point) => point;
  const map = new TraceMap(JSON.stringify(step.map));
  return (point) => {
    const { line, column } = originalPositionFor(map, point);
    return line === null ? undefined : { line, column };
  };
}

/**
 * Repeats the build's steps for one script, this time keeping their maps, so that scripts nobody
 * asks about cost nothing.
 */
export function traceScript({ built, sources }: Origin, options: SyntaxOptions): Tracer {
  const steps = sources.map(({ file, name }) => {
    const text = withMarks(readText(file), name, options);
    const lowered = lower(text, name, options);
    return { name, code: lowered?.code ?? text, undoLowering: undo(lowered) };
  });
  const builtCode = sources[0]?.file === built ? steps[0].code : readText(built);
  const undoModules = undo(toCommonJs(builtCode, built));
  const undoAlloy = align(
    parse(builtCode, built),
    steps.map(({ code, name }) => parse(code, name)),
  );
  return (point) => {
    const inBuilt = undoModules(point);
    const inSource = inBuilt && undoAlloy(inBuilt);
    if (!inSource) return undefined;
    const { name, undoLowering } = steps[inSource.source];
    const original = undoLowering(inSource.point);
    return original && { file: name, line: original.line };
  };
}
