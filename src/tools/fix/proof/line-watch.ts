// Notes which statements of the app run, and in which leg of a trip they last did.
import type { CompiledApp } from '../../build/compiled-app';
import { positionOf } from '../../build/frames';
import type { SourcePosition } from '../../build/positions';
import type { Site } from '../../leaks/trace/rewriter';
import type { Lines } from './protocol';

/** The legs of a trip, in order. */
export const LEG = { approach: 1, firstVisit: 2, later: 3 } as const;
type Leg = (typeof LEG)[keyof typeof LEG];

export class LineWatch {
  /** By site, what has run in this step. */
  private readonly inThisStep = new Set<number>();
  private readonly lastLegs = new Map<number, Leg>();
  private readonly positions = new Map<number, SourcePosition | undefined>();

  constructor(
    private readonly sites: Site[],
    private readonly compiled: CompiledApp,
  ) {}

  /** The hook that statements call. */
  readonly ran = (id: number, value?: unknown): unknown => {
    this.inThisStep.add(id);
    return value;
  };

  beginTrip(): void {
    this.inThisStep.clear();
    this.lastLegs.clear();
  }

  endStep(leg: Leg): void {
    for (const id of this.inThisStep) this.lastLegs.set(id, leg);
    this.inThisStep.clear();
  }

  /** The scripts whose statements report, and of which none has run in a visit. */
  idleScripts(): string[] {
    const statements = this.sites.filter(({ kind }) => kind === 'statement');
    const idle = new Set(statements.map(({ file }) => file));
    for (const id of this.sitesSince(LEG.firstVisit)) idle.delete(this.sites[id].file);
    return [...idle];
  }

  /** The source lines that have run in a leg, or after it. */
  linesSince(leg: Leg): Lines {
    const lines: Lines = {};
    for (const id of this.sitesSince(leg)) {
      if (!this.positions.has(id))
        this.positions.set(id, positionOf(this.compiled, this.sites[id]));
      const position = this.positions.get(id);
      if (position) (lines[position.file] ??= []).push(position.line);
    }
    return lines;
  }

  private sitesSince(leg: Leg): number[] {
    return [...this.lastLegs].filter(([, last]) => last >= leg).map(([id]) => id);
  }
}

/** The leg in which a session is, when it has begun so many visits. */
export function legOf(visits: number, watchesLaunch = false): Leg {
  if (visits > 1) return LEG.later;
  return visits === 1 || watchesLaunch ? LEG.firstVisit : LEG.approach;
}
