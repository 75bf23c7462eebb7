// Which of the user's lines have run, from the statements that workers have reported.
import type { AppIndex } from '../../app-index/app-index';
import type { CompiledApp } from '../../build/compiled-app';
import type { SourcePosition } from '../../build/positions';

/** By script of the compiled app: the line and column of each statement that ran, as 'line:column'. */
export type StatementsRun = Record<string, string[]>;

export class Coverage {
  private readonly lines = new Map<string, Set<number>>();

  constructor(
    private readonly compiled: CompiledApp,
    private readonly index: AppIndex,
    private readonly statements: StatementsRun,
  ) {}

  /** Whether a statement that starts on this line has run. */
  hasRun({ file, line }: SourcePosition): boolean {
    return this.linesRunIn(file).has(line);
  }

  /** Mapping a script back to its source is dear, so it is done only for the files asked about. */
  linesRunIn(file: string): ReadonlySet<number> {
    if (!this.lines.has(file)) {
      const script = this.index.modules.builtPathOf(file).slice(1);
      const positions = (this.statements[script] ?? []).map((place) => {
        const [line, column] = place.split(':').map(Number);
        return this.compiled.originalPosition(script, line, column);
      });
      this.lines.set(
        file,
        new Set(positions.flatMap((each) => (each?.file === file ? each.line : []))),
      );
    }
    return this.lines.get(file) as Set<number>;
  }
}
