// Turns the map of an app into trips: the steps that are repeated to judge a screen.
//
// A screen that opens above another gets round trips, with its controls operated in several ways
// and with each way out. A screen that takes the app over, such as index, is judged by what the
// app really does with it: nothing, close it once, or replace it.
import type { Trip } from '../run/journey';
import { BACK, CLOSE, keyOfStep, type Step } from '../use/steps';
import { type AppMap, isSighted, rootOf, type SightedStop, type Stop } from './app-map';
import { pageLoops } from './page-trips';
import type { Move } from './places';

const MOST_ACTIONS = 40;
const MOST_OF_A_GROUP = 4;
const MOST_SINGLE_ACTIONS = 6;
const MOST_EXITS = 4;
const MOST_ENTRANCES = 3;

const lastKeyOf = ({ steps }: Move): string => keyOfStep(steps[steps.length - 1]);
const isForced = (move: Move): boolean => lastKeyOf(move) === CLOSE.key;
const stepsOf = ({ steps }: Move): Step[] => steps;

/** The moves that stay on the screen. One that only leads up to another is not repeated alone. */
function actionsAt({ exploration }: Stop): Move[] {
  const moves = exploration.moves.filter((move) => !move.to && !isForced(move) && !move.isBeside);
  const keyOf = (steps: Step[]): string => steps.map(keyOfStep).join('\n');
  const prefixes = new Set(moves.map(({ steps }) => keyOf(steps.slice(0, -1))));
  const whole = moves.filter((move) => move.isNovel || !prefixes.has(keyOf(move.steps)));
  const counts = new Map<string, number>();
  const sampled = whole.filter(({ group, isNovel }) => {
    counts.set(group, (counts.get(group) ?? 0) + 1);
    return isNovel || (counts.get(group) as number) <= MOST_OF_A_GROUP;
  });
  return sampled.filter((move, index) => index < MOST_ACTIONS || move.isNovel);
}

/** One control may undo what another did, as Stop does Start, so the order varies. */
function variantsAt(stop: Stop): Step[][][] {
  const moves = actionsAt(stop);
  const actions = moves.map(stepsOf);
  if (actions.length <= 1) return actions.length > 0 ? [actions, []] : [[]];
  const subscribing = moves.filter(({ subscribes }) => subscribes);
  subscribing.sort((a, b) => Number(b.isNovel) - Number(a.isNovel));
  const singles = subscribing.slice(0, MOST_SINGLE_ACTIONS).map(({ steps }) => [steps]);
  return [actions, [], ...singles, [...actions].reverse()];
}

/** Back comes first. A doubtful Back counts only if the screen has no way out of its own. */
function exitsAt(stop: Stop, screen: string): Move[] {
  const moves = [stop.first ?? [], stop].flat().flatMap(({ exploration }) => exploration.moves);
  const exits = moves.filter((move) => move.closed.includes(screen) && !isForced(move));
  const sure = exits.filter(({ isDoubtful }) => !isDoubtful);
  const distinct = new Map(
    (sure.length > 0 ? sure : exits).map((move) => [`${move.group} ${move.steps.length}`, move]),
  );
  const isBack = (move: Move): number => Number(lastKeyOf(move) === BACK.key);
  return [...distinct.values()].sort((a, b) => isBack(b) - isBack(a)).slice(0, MOST_EXITS);
}

export class TripPlanner {
  /** The moves that open each screen anew, by the key of its sight. */
  private readonly entrances = new Map<string, { stop: Stop; move: Move }[]>();

  constructor(
    private readonly map: AppMap,
    private readonly isNamed: (screen: string) => boolean,
    private readonly makesWindow: (screen: string) => boolean,
  ) {
    for (const stop of map.stops) {
      for (const move of stop.exploration.moves) {
        if (!move.to || !move.opens || move.isStaged || move.isFickle || move.closed.length > 0)
          continue;
        if (!this.entrances.has(move.to.key)) this.entrances.set(move.to.key, []);
        this.entrances.get(move.to.key)?.push({ stop, move });
      }
    }
  }

  /** `screen` is the stop's own, or one of its companions. */
  tripsAt(stop: Stop, screen: string): Trip[] {
    const { legs, start } = stop.place;
    const since = stop.exploration.sight?.since ?? legs.length - 1;
    const base: Trip = {
      kind: 'round',
      screen,
      start,
      approach: legs.slice(0, Math.max(since, 0)).flat(),
      enter: legs.slice(Math.max(since, 0)).flat(),
      actions: actionsAt(stop).map(stepsOf),
      exit: [],
    };
    if (!isSighted(stop))
      return [since < 0 ? { ...base, kind: 'permanent', watchesLaunch: true } : base];
    if (stop.exploration.sight.host !== undefined) return this.pageTrips(stop, base);
    const exits = exitsAt(stop, screen);
    const isRound = this.opensAboveAnother(stop, exits);
    if (stop.first && base.actions.length === 0) return [];
    if (stop.first && isRound) return [{ ...base, exit: exits[0]?.steps ?? [] }];
    if (stop.first) return this.stayTrips(stop, base);
    const trips = isRound
      ? this.roundTrips(stop, base, this.withOwnExits(stop, exits))
      : this.lifeTrips(stop, base);
    return [...trips, ...this.otherEntrances(stop, base, isRound ? exits : [])];
  }

  private opensAboveAnother(stop: SightedStop, exits: Move[]): boolean {
    const { since, looksPermanent } = stop.exploration.sight;
    if (since < 0) return false;
    let opening: Stop = stop;
    while (opening.from && opening.place.legs.length > since + 1) opening = opening.from.stop;
    if (opening.from) {
      const hasReplacedItsOpener = opening.from.move.closed.length > 0;
      return !hasReplacedItsOpener && (exits.length > 0 || !looksPermanent);
    }
    // Opened directly, it lies on a screen that the app may well have closed first.
    const hasOwnExit = exits.some((move) => lastKeyOf(move) !== BACK.key);
    const isMain =
      looksPermanent &&
      this.isNamed(opening.place.screen as string) &&
      !opening.place.start.isStrict;
    return hasOwnExit || !isMain;
  }

  /**
   * A page that is opened directly lies in a window of the finder's, which the app's navigation
   * knows nothing of. So the sign of its way out is that a control unsubscribes.
   */
  private withOwnExits(stop: SightedStop, exits: Move[]): Move[] {
    const isInMadeWindow = !stop.from && !this.makesWindow(stop.exploration.sight.screen);
    const own = isInMadeWindow
      ? actionsAt(stop).filter(({ undoes, subscribes }) => undoes && !subscribes)
      : [];
    return own.length > 0 ? [{ ...own[0], steps: [...own[0].steps, CLOSE] }] : exits;
  }

  private roundTrips(stop: Stop, base: Trip, exits: Move[]): Trip[] {
    const [exit = [], ...otherExits] = exits.map(stepsOf);
    return [
      ...variantsAt(stop).map((actions) => ({ ...base, actions, exit })),
      ...otherExits.map((each) => ({ ...base, exit: each })),
    ];
  }

  private pageTrips(stop: SightedStop, base: Trip): Trip[] {
    const [loop, ...others] = pageLoops(stop, base);
    const stays = this.stayTrips(stop, base);
    if (loop) return [...variantsAt(stop).map((actions) => ({ ...loop, actions })), ...others];
    // The app never leaves it.
    return stays.length > 0 || stop.first
      ? stays
      : [{ ...base, kind: 'stay', approach: stop.place.legs.flat(), enter: [], actions: [] }];
  }

  private stayTrips(stop: SightedStop, base: Trip): Trip[] {
    const moves = actionsAt(stop).filter(({ isStaged }) => !isStaged);
    if (moves.length === 0 || base.screen !== stop.exploration.sight.screen) return [];
    const approach = stop.place.legs.flat();
    const stay: Trip = { ...base, kind: 'stay', approach, enter: [], actions: moves.map(stepsOf) };
    const subscribing = moves.length > 1 ? moves.filter(({ isNovel }) => isNovel) : [];
    const singles = subscribing
      .slice(0, MOST_SINGLE_ACTIONS)
      .map(({ steps }) => ({ ...stay, actions: [steps] }));
    return [stay, ...singles];
  }

  private lifeTrips(stop: SightedStop, base: Trip): Trip[] {
    const { screen } = base;
    const watchesLaunch = stop.exploration.sight.since < 0;
    const trips = this.stayTrips(stop, base);
    const isDirectBack = (move: Move): boolean =>
      !stop.from && !watchesLaunch && lastKeyOf(move) === BACK.key;
    const closes = (move: Move): boolean => move.closed.includes(screen) && !isDirectBack(move);
    const closing = this.wayFrom(stop, closes);
    if (!closing) return [...trips, { ...base, kind: 'permanent', watchesLaunch }];

    const loop = this.loopFrom(stop, closing, screen);
    if (loop) {
      const approach = stop.place.legs.flat();
      const trip: Trip = { ...base, kind: 'loop', approach, enter: loop.flatMap(stepsOf) };
      trips.push(trip, ...(base.actions.length > 0 ? [{ ...trip, actions: [] }] : []));
      // The way out may have worked only after an earlier move, so a second one is tried too.
      const second = this.wayFrom(stop, (move) => closes(move) && !closing.includes(move));
      const enter = second && this.loopFrom(stop, second, screen)?.flatMap(stepsOf);
      if (enter) trips.push({ ...trip, enter, isExtra: true });
    }
    // An app always has a first screen, so it is no leak that something refers to the newest one.
    if (!loop || !watchesLaunch) {
      const once: Trip = { ...base, kind: 'once', watchesLaunch, exit: closing.flatMap(stepsOf) };
      trips.push(once, ...(base.actions.length > 0 ? [{ ...once, actions: [] }] : []));
    }
    return trips;
  }

  /** From a screen to the next instance of it, as through a logout and a login. */
  private loopFrom(stop: SightedStop, closing: Move[], screen: string): Move[] | undefined {
    const createsIt = (move: Move): boolean => move.born.includes(screen);
    const showsIt = ({ to }: Move): boolean => to?.key === stop.exploration.sight.key;
    const moves = [...closing];
    for (const goal of [createsIt, showsIt]) {
      const last = moves[moves.length - 1];
      const next = last.to && this.map.firstStopAt(last.to);
      const onward = goal(last) ? [] : next && this.wayFrom(next, goal);
      if (!onward) return undefined;
      moves.push(...onward);
    }
    return moves;
  }

  /** The fewest moves that end with one which `isGoal`. */
  private wayFrom(start: Stop, isGoal: (move: Move) => boolean): Move[] | undefined {
    const ways = new Map<Stop, Move[]>([[start, []]]);
    for (const [stop, way] of ways) {
      for (const move of stop.exploration.moves.filter(
        (each) => each.to && !isForced(each) && !each.isFickle,
      )) {
        if (isGoal(move)) return [...way, move];
        const next = move.to && this.map.firstStopAt(move.to);
        if (next && !ways.has(next) && rootOf(next) === rootOf(start))
          ways.set(next, [...way, move]);
      }
    }
    return undefined;
  }

  /** Another opener, or another row, may pass other arguments or keep the screen. */
  private otherEntrances(stop: SightedStop, base: Trip, exits: Move[]): Trip[] {
    const seen = new Set([stop.from?.move.group]);
    const others = (this.entrances.get(stop.exploration.sight.key) ?? []).filter(
      ({ stop: opener, move }) => {
        const isOther = move !== stop.from?.move && (move.isNovel || !seen.has(move.group));
        seen.add(move.group);
        return isOther && rootOf(opener) === rootOf(stop) && move.born.includes(base.screen);
      },
    );
    return others.slice(0, MOST_ENTRANCES).map(({ stop: opener, move }) => ({
      ...base,
      approach: opener.place.legs.flat(),
      enter: move.steps,
      exit: exits[0]?.steps ?? [],
    }));
  }
}
