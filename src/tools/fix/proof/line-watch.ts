// Notes which statements of the app have run in this process, and how lately.
import type { CompiledApp } from '../../build/compiled-app';
import { positionOf } from '../../build/frames';
import type { Site } from '../../leaks/trace/rewriter';
import type { Facts } from './protocol';

export class LineWatch {
  private period = 1;
  /** For each site that has run, the period in which it last did. */
  private readonly lastRun: number[] = [];
  private readonly reported = new Set<number>();

  constructor(private readonly sites: Site[]) {}

  /** The hook that statements call. */
  readonly ran = (id: number, value?: unknown): unknown => {
    this.lastRun[id] = this.period;
    return value;
  };

  restart(): void {
    this.period++;
  }

  /** The scripts whose statements report, and of which none has run since `restart`. */
  idleScripts(): string[] {
    const statements = this.sites.filter(({ kind }) => kind === 'statement');
    const idle = new Set(statements.map(({ file }) => file));
    for (const [id, { file }] of this.sites.entries())
      if (this.lastRun[id] === this.period) idle.delete(file);
    return [...idle];
  }

  /** The source lines that have run for the first time since this was last asked. */
  takeLinesRun(compiled: CompiledApp): Facts['linesRun'] {
    const lines: Facts['linesRun'] = {};
    for (const [id, site] of this.sites.entries()) {
      if (!this.lastRun[id] || this.reported.has(id)) continue;
      this.reported.add(id);
      const position = positionOf(compiled, site);
      if (position) (lines[position.file] ??= []).push(position.line);
    }
    return lines;
  }
}
