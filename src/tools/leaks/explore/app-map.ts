// The app as explored, kept by the command. Workers explore one screen each. The map hands them
// the screens that they discover, nearest first, and takes their results in a fixed order.
import type { Tutor } from '../learn/tutor';
import type { Crew } from '../run/crew';
import type { Trouble } from '../run/observations';
import { keyOfStep, type Step } from '../use/steps';
import { Menus } from './menus';
import { emptyExploration, type Exploration, type Move, type Place, type Sight } from './places';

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

/** A stop that is yet to be explored. */
type Way = Omit<Stop, 'exploration'>;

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

/**
 * The manners of following a move, best first.
 * - 'short': its own steps.
 * - 'long': after all that was done on its screen before it, if the short way did not lead there.
 * - 'staged': an event that no user causes.
 */
const MANNERS = ['short', 'long', 'staged'] as const;
type Manner = (typeof MANNERS)[number];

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
  /** How often each move has been followed. */
  private readonly attempts = new Map<Move, number>();
  private readonly returns = new Map<string, number>();
  private readonly menus = new Menus();

  constructor(
    private readonly crew: Crew,
    private readonly isSkipped: (screen: string) => boolean,
    private readonly onScreen: (screen: string) => void,
    private readonly tutor?: Tutor,
  ) {}

  firstStopAt({ key }: Sight): Stop | undefined {
    return this.firstStops.get(key);
  }

  /** Runs an action that visits places for each item. The results do not depend on the timing. */
  all<Item, Result>(items: Item[], action: (item: Item) => Promise<Result>): Promise<Result[]> {
    return this.tutor ? this.tutor.inTurns(items, action) : Promise.all(items.map(action));
  }

  /** Explores one place, without adding it. It is to be called through `all`. */
  visit(place: Place): Promise<Exploration> {
    const avoid: string[] = [];
    const explore = (each: Place): Promise<Exploration> => this.explore(each, avoid);
    return this.tutor ? this.tutor.visit(place, explore) : explore(place);
  }

  /** A control that hangs is noted, and added to those to `avoid`. */
  private async explore(place: Place, avoid: string[]): Promise<Exploration> {
    const onTheWay = new Set([...place.legs, ...(place.start.errands ?? [])].flat().map(keyOfStep));
    for (;;) {
      this.onScreen(place.screen ?? 'the first screen');
      const isQuiet = place.isQuiet || avoid.length >= MOST_HANGS;
      const menuItems = this.menus.items;
      const answer = await this.crew.run('explore', { ...place, avoid, isQuiet, menuItems });
      if ('result' in answer) return this.menus.completed(answer.result);
      const { trouble, step } = answer.breakdown;
      const key = step && keyOfStep(step);
      if (
        !step ||
        !key ||
        isQuiet ||
        avoid.includes(key) ||
        (onTheWay.has(key) && step.kind === 'open')
      ) {
        return { ...emptyExploration(), trouble, isAtStart: !step, hasThrown: true };
      }
      this.hangs.push({ screen: place.screen ?? 'index', step: step.label, trouble });
      avoid.push(key);
    }
  }

  /** Adds these stops, and explores whatever can be reached from them. */
  async spreadFrom(roots: Stop[]): Promise<void> {
    const passed: Stop[] = [];
    for (let level: Stop[] | undefined = roots; level;) {
      for (const stop of level) this.add(stop);
      passed.push(...level);
      level = await this.visitAll(this.nextWays(level, passed));
    }
  }

  /** The ways on from the newest stops. If there are none, any stop's, in the best manner left. */
  private nextWays(newest: Stop[], all: Stop[]): Way[] {
    const onward = newest.flatMap((stop) => this.waysOnFrom(stop, 'short'));
    if (onward.length > 0) return onward;
    for (const manner of MANNERS) {
      const ways = all.flatMap((stop) => this.waysOnFrom(stop, manner));
      if (ways.length > 0) return ways;
    }
    return [];
  }

  /** Gives the stops that the ways led to, or nothing if there was no way to take. */
  private async visitAll(ways: Way[]): Promise<Stop[] | undefined> {
    if (ways.length === 0) return undefined;
    const found = await this.all(ways, async (way) => ({
      ...way,
      exploration: await this.visit(way.place),
    }));
    for (const stop of found.filter((each) => !isSighted(each))) this.giveUp(stop);
    return found.filter(isSighted);
  }

  /** A move did not lead to its screen again. Another way may still lead to the same controls. */
  private giveUp({ from, first, place, exploration }: Stop): void {
    const { move } = from as Required<Stop>['from'];
    const { key, groups } = move.to as Sight;
    move.isFickle ||= !exploration.trouble;
    if (!first) this.knownGroups.delete(key);
    for (const group of groups)
      if (!place.skip?.includes(group)) this.knownGroups.get(key)?.delete(group);
  }

  private add(stop: Stop): void {
    this.stops.push(stop);
    if (!isSighted(stop)) return;
    this.menus.note(stop.exploration);
    const { key, groups } = stop.exploration.sight;
    if (!this.firstStops.has(key)) this.firstStops.set(key, stop);
    const tried = stop.exploration.moves.map(({ group }) => group);
    this.knownGroups.set(key, new Set([...(this.knownGroups.get(key) ?? []), ...groups, ...tried]));
  }

  private waysOnFrom(stop: Stop, manner: Manner): Way[] {
    const ways: Way[] = [];
    for (const move of stop.exploration.moves) {
      const { to } = move;
      const leg = to && !this.isSkipped(to.screen) && this.legFor(stop, move, manner);
      if (!to || !leg) continue;
      const known = this.knownGroups.get(to.key);
      if (known && !this.isWorthReturning(stop, to, known)) continue;
      this.isCutShort ||= this.knownGroups.size >= MOST_SCREENS;
      if (this.isCutShort) break;
      const place = {
        start: stop.place.start,
        legs: [...stop.place.legs, leg],
        screen: to.screen,
        skip: [...(known ?? [])],
      };
      this.attempts.set(move, (this.attempts.get(move) ?? 0) + 1);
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
    const hasNewControls = to.viewGroups.some((group) => !known.has(group));
    if (!first || rootOf(first) !== rootOf(from) || !hasNewControls || count >= MOST_RETURNS)
      return false;
    this.returns.set(to.key, count + 1);
    return true;
  }

  /** The steps of a move in some manner, if it can be taken in that manner and has not been yet. */
  private legFor({ exploration: { moves } }: Stop, move: Move, manner: Manner): Step[] | undefined {
    const count = this.attempts.get(move) ?? 0;
    if (manner !== 'long')
      return count === 0 && move.isStaged === (manner === 'staged') ? move.steps : undefined;
    const earlier = moves
      .slice(0, moves.indexOf(move))
      .filter(({ to, isStaged }) => !to && !isStaged);
    const isWorthIt = count === 1 && move.isFickle && earlier.length > 0;
    return isWorthIt ? [...earlier, move].flatMap(({ steps }) => steps) : undefined;
  }
}
