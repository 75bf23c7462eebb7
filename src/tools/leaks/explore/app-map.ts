// The app as explored, kept by the command. Workers explore one screen each. The map hands them
// the screens that they discover, nearest first, and takes their results in a fixed order.
import type { Crew } from '../run/crew';
import type { Trouble } from '../run/observations';
import { keyOfStep, type Step } from '../use/steps';
import type { Exploration, Move, Place, Sight } from './places';

/** A screen that has been explored. */
export interface Stop {
  place: Place;
  exploration: Exploration;
  /**
   * The screen and the move that led to it. There is none at launch, or if it was opened directly.
   */
  from?: { stop: Stop; move: Move };
  /** The first stop on this screen, if this one only came back for controls that are new. */
  first?: Stop;
  /** The stop at which the way to it began. */
  root?: Stop;
}

export type SightedStop = Stop & { exploration: { sight: Sight } };

/** A step that hung, or ended the process. */
export interface Hang {
  screen: string;
  step: string;
  trouble: Trouble;
}

/**
 * A screen is explored again when it shows new controls, such as the row of a record just added.
 */
const MOST_RETURNS = 3;
const MOST_HANGS = 3;
export const MOST_SCREENS = 3000;

export const isSighted = (stop: Stop): stop is SightedStop => stop.exploration.sight !== undefined;

export const rootOf = (stop: Stop): Stop => stop.root ?? stop;

export class AppMap {
  readonly stops: Stop[] = [];
  readonly hangs: Hang[] = [];
  /** There were more than MOST_SCREENS. */
  isCutShort = false;
  /** The first stop on each screen, by the key of its sight. */
  private readonly firstStops = new Map<string, Stop>();
  private readonly knownGroups = new Map<string, Set<string>>();
  private readonly returns = new Map<string, number>();

  constructor(
    private readonly crew: Crew,
    private readonly isSkipped: (screen: string) => boolean,
    private readonly onScreen: (screen: string) => void,
  ) {}

  firstStopAt({ key }: Sight): Stop | undefined {
    return this.firstStops.get(key);
  }

  /** Explores one place, without adding it. A control that hangs is noted and left out. */
  async visit(place: Place): Promise<Exploration> {
    const avoid: string[] = [];
    const onTheWay = new Set([...place.legs, ...(place.start.errands ?? [])].flat().map(keyOfStep));
    for (;;) {
      this.onScreen(place.screen ?? 'the first screen');
      const isQuiet = place.isQuiet || avoid.length >= MOST_HANGS;
      const answer = await this.crew.run('explore', { ...place, avoid, isQuiet });
      if ('result' in answer) return answer.result;
      const { trouble, step } = answer.breakdown;
      const key = step && keyOfStep(step);
      if (
        !step ||
        !key ||
        isQuiet ||
        avoid.includes(key) ||
        (onTheWay.has(key) && step.kind === 'open')
      ) {
        return { trouble, isAtStart: !step, created: [], hasThrown: true, moves: [], untried: 0 };
      }
      this.hangs.push({ screen: place.screen ?? 'index', step: step.label, trouble });
      avoid.push(key);
    }
  }

  /** Adds these stops, and explores whatever can be reached from them. */
  async spreadFrom(roots: Stop[]): Promise<void> {
    let level = roots;
    while (level.length > 0) {
      for (const stop of level) this.add(stop);
      const wanted = level.flatMap((stop) => this.waysOnFrom(stop));
      const found = await Promise.all(wanted.map((way) => this.take(way)));
      level = found.filter(isSighted);
      // Another way may lead there after all.
      for (const { from, first } of found.filter((stop) => !isSighted(stop))) {
        if (!first) this.knownGroups.delete(from?.move.to?.key as string);
      }
    }
  }

  private add(stop: Stop): void {
    this.stops.push(stop);
    if (!isSighted(stop)) return;
    const { key, groups } = stop.exploration.sight;
    if (!this.firstStops.has(key)) this.firstStops.set(key, stop);
    const tried = stop.exploration.moves.map(({ group }) => group);
    this.knownGroups.set(key, new Set([...(this.knownGroups.get(key) ?? []), ...groups, ...tried]));
  }

  private waysOnFrom(stop: Stop): Omit<Stop, 'exploration'>[] {
    const ways: Omit<Stop, 'exploration'>[] = [];
    for (const move of stop.exploration.moves) {
      const { to } = move;
      if (!to || this.isSkipped(to.screen)) continue;
      const known = this.knownGroups.get(to.key);
      if (known && !this.isWorthReturning(stop, to, known)) continue;
      this.isCutShort ||= this.knownGroups.size >= MOST_SCREENS;
      if (this.isCutShort) break;
      const place = {
        start: stop.place.start,
        legs: [...stop.place.legs, move.steps],
        screen: to.screen,
        skip: [...(known ?? [])],
      };
      ways.push({
        place,
        from: { stop, move },
        first: this.firstStops.get(to.key),
        root: rootOf(stop),
      });
      this.knownGroups.set(to.key, new Set([...(known ?? []), ...to.groups]));
    }
    return ways;
  }

  private isWorthReturning(from: Stop, to: Sight, known: Set<string>): boolean {
    const first = this.firstStops.get(to.key);
    const count = this.returns.get(to.key) ?? 0;
    // Groups without a space are the phone's own, such as 'back'.
    const hasNewControls = to.groups.some((group) => group.includes(' ') && !known.has(group));
    if (!first || rootOf(first) !== rootOf(from) || !hasNewControls || count >= MOST_RETURNS)
      return false;
    this.returns.set(to.key, count + 1);
    return true;
  }

  /** The short way may depend on what was done on the screen before it, so the long way is next. */
  private async take(way: Omit<Stop, 'exploration'>): Promise<Stop> {
    const exploration = await this.visit(way.place);
    const { stop, move } = way.from as Required<Stop>['from'];
    const { moves } = stop.exploration;
    const earlier = moves.slice(0, moves.indexOf(move)).filter(({ to }) => !to);
    if (exploration.sight || exploration.trouble || earlier.length === 0)
      return { ...way, exploration };
    const longWay: Step[] = [...earlier, move].flatMap(({ steps }) => steps);
    const place = { ...way.place, legs: [...stop.place.legs, longWay] };
    return { ...way, place, exploration: await this.visit(place) };
  }
}
