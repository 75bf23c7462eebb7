// The result of exploring, as plain data: which screens there are, and the trips that judge each.
// A repaired copy of the app can be checked with the same plan.
import type { CompiledApp } from '../../build/compiled-app';
import { controllerScripts } from '../../build/controllers';
import { positionOf } from '../../build/frames';
import { append } from '../../build/lists';
import type { SourcePosition } from '../../build/positions';
import type { Platform } from '../../build/project';
import { hasOwnLaunch, hasOwnOpening, screenConfig } from '../config';
import type { Alternative, Schooling } from '../learn/tutor';
import { pushesOntoBackStacks } from '../outline/back-stacks';
import { closingMethodsOf } from '../outline/closing-methods';
import type { Outline } from '../outline/outline';
import { unusedControllers } from '../outline/unused';
import type { Part, Passage, Reached } from '../report';
import type { Trip } from '../run/journey';
import type { Trouble } from '../run/observations';
import type { Replies } from '../server/replies';
import { checkNames, isSelected, type Settings } from '../settings';
import type { DirectOpening } from '../use/steps';
import { type Hang, MOST_SCREENS, rootOf, type Stop } from './app-map';
import { Coverage } from './coverage';
import type { Move, Sight } from './places';
import { describeRemedies } from './remedies';
import { hostAt, screensAt, type Survey } from './survey';
import { TripPlanner } from './trips';
import { Walls } from './walls';

export interface ScreenPlan {
  controller: string;
  reached: Reached;
  trips: Trip[];
  /** Why it has no trips. Without one, it is skipped. */
  trouble?: Trouble;
  /** The screen that was opened directly on the way to it, if the app has a way of its own. */
  directly?: DirectOpening;
  /** The line at which the way to it ended, if exploring did not reach it. */
  wall?: SourcePosition;
  /** Nothing in the app names it. */
  isUnused?: boolean;
}

export interface Plan {
  platform: Platform;
  screens: ScreenPlan[];
  parts: Part[];
  passages: Passage[];
  /** The replies that were learnt. Each trip has them too. */
  replies: Replies;
  /** The app cannot be launched. */
  failure?: Trouble;
  /** It threw as it opened its first screen. */
  startTrouble?: Trouble;
  hangs: Hang[];
  /** Where exploring stopped at one of its limits, or had to make do. */
  limits: string[];
}

const MOST_ALTERNATIVES = 4;

const NEVER_REACHED: Trouble = {
  message: 'It opens no window, and no other way to it was found.',
  frames: [],
};

/** A menu that every screen shares leads to the screen itself too, which is no sign of depth. */
function goesDeeper({ to, opens, closed, group }: Move, { key, screen }: Sight): boolean {
  return opens && closed.length === 0 && to?.key === key && group.startsWith(screen);
}

export class Planner {
  private readonly trips: TripPlanner;
  private readonly stopsOf = new Map<string, Stop[]>();

  constructor(
    private readonly compiled: CompiledApp,
    private readonly outline: Outline,
    private readonly survey: Survey,
    private readonly settings: Settings,
    private readonly schooling: Schooling,
  ) {
    this.trips = new TripPlanner(
      survey.map,
      (name) => outline.isNamed(name),
      (name) => outline.makesWindow(name),
    );
    for (const stop of survey.map.stops.filter(({ exploration }) => !exploration.trouble)) {
      for (const name of screensAt(stop)) append(this.stopsOf, name, stop);
    }
    // A window may never be seen without a page in it.
    for (const host of survey.map.stops.flatMap((stop) => hostAt(stop) ?? [])) {
      for (const name of screensAt(host))
        if (!this.stopsOf.has(name)) this.stopsOf.set(name, [host]);
    }
  }

  plan(): Plan {
    const { compiled, survey } = this;
    const all = new Set([...controllerScripts(compiled).keys(), ...this.stopsOf.keys()]);
    if (all.size === 0) all.add('app');
    if (compiled.kind === 'classic' && !survey.failure) checkNames(this.settings, [...all]);
    const names = [...all].filter((name) => isSelected(this.settings, name));
    const parts = names.flatMap((name) => this.asPart(name) ?? []);
    const partNames = new Set(parts.map(({ controller }) => controller));
    return {
      platform: compiled.platform,
      screens: this.withReadings(
        names.filter((name) => !partNames.has(name)).map((name) => this.planOf(name)),
      ),
      parts,
      replies: this.schooling.replies,
      passages: this.passages(),
      failure: survey.failure,
      startTrouble: survey.startTrouble,
      hangs: [...survey.map.hangs].sort((a, b) =>
        `${a.screen} ${a.step}`.localeCompare(`${b.screen} ${b.step}`),
      ),
      limits: this.limits(),
    };
  }

  /**
   * A controller without a window, or one that cannot run alone, is judged by those that create it.
   */
  private isPart(name: string): boolean {
    const { survey } = this;
    const isScreen = survey.withWindow.has(name) && !survey.direct.get(name)?.exploration.trouble;
    return survey.users.has(name) && !isScreen && !survey.isAskedFor(name);
  }

  private asPart(controller: string): Part | undefined {
    const users = this.isPart(controller) ? [...(this.survey.users.get(controller) ?? [])] : [];
    const partOf = users.filter((name) => !this.isPart(name));
    return partOf.length > 0 ? { controller, platform: this.compiled.platform, partOf } : undefined;
  }

  private planOf(controller: string): ScreenPlan {
    const { survey, settings } = this;
    const { config } = settings;
    const none = { controller, reached: 'directly' as const, trips: [] };
    if (survey.isSkipped(controller)) return none;
    if (survey.failure) return { ...none, trouble: survey.failure };

    const direct = survey.direct.get(controller);
    const isConfigured = hasOwnOpening(config, controller) || hasOwnLaunch(config, controller);
    // It may have been seen on several ways. The config file's counts, or else the first.
    const found = this.stopsOf.get(controller) ?? [];
    const root = isConfigured || !settings.isExploring ? direct : found[0] && rootOf(found[0]);
    const stops = found.filter((stop) => rootOf(stop) === root);
    if (stops.length === 0 && !direct && survey.isThereFromLaunch(controller))
      return this.planAtLaunch(controller);
    if (!root || stops.length === 0) {
      return {
        ...none,
        trouble: direct?.exploration.trouble ?? survey.startTrouble ?? NEVER_REACHED,
      };
    }

    const usual = stops.flatMap((stop) => this.trips.tripsAt(stop, controller));
    const trips = [...usual, ...this.withOtherReplies(usual, stops)];
    if (root === survey.launch)
      return { controller, reached: 'exploring', trips: this.withPlainTrip(controller, trips) };
    const opening = root.place.legs.flat().find((step) => step.kind === 'open');
    const isPlain = root.place.isQuiet === true;
    if (!root.place.start.isStrict && this.outline.isSingleton(controller)) {
      return {
        controller,
        reached: 'directly',
        trips: [{ ...trips[0], kind: 'permanent' }],
        directly: opening,
      };
    }
    const hasWayOfItsOwn =
      !root.place.start.isStrict && (this.outline.isMentioned(controller) || opening?.guessed);
    return {
      controller,
      reached: 'directly',
      trips: this.withPlainTrip(controller, isPlain ? [this.plainTrip(controller)] : trips),
      directly: hasWayOfItsOwn && !config.open ? opening : undefined,
    };
  }

  /** Leaks hide in the code for failures, and for replies other than the usual one. */
  private withOtherReplies([first]: Trip[], stops: Stop[]): Trip[] {
    const { replies, alternatives } = this.schooling;
    if (!first || first.kind === 'permanent' || Object.keys(replies).length === 0) return [];
    const asked = stops.flatMap(({ exploration }) => exploration.asked);
    const isForIt = ({ screen, changed }: Alternative): boolean =>
      screen === first.screen || asked.some((key) => key in changed);
    const others = alternatives
      .filter(isForIt)
      .slice(0, MOST_ALTERNATIVES)
      .map(({ changed }) => ({
        ...first,
        start: { ...first.start, replies: { ...replies, ...changed } },
      }));
    const offline = asked.length > 0 ? [{ ...first, isOffline: true }] : [];
    return [...offline, ...others].map((trip) => ({ ...trip, isExtra: true }));
  }

  /** Adds what the source and the statements that ran say of each screen. */
  private withReadings(screens: ScreenPlan[]): ScreenPlan[] {
    const { compiled, outline, survey, settings } = this;
    if (!settings.isExploring || survey.failure) return screens;
    const { createdFromLaunch } = survey;
    const coverage = new Coverage(compiled, outline.index, survey.ranFromLaunch);
    const walls = new Walls(outline, coverage, (name) => createdFromLaunch.has(name));
    const unused = unusedControllers(outline, createdFromLaunch);
    const pops = survey.pops.flatMap((frame) => positionOf(compiled, frame) ?? []);
    const backStacks = pushesOntoBackStacks(outline.index, pops);
    return screens.map((screen) => {
      const { controller, reached } = screen;
      const trips = screen.trips.map((trip) =>
        trip.kind === 'stay' ? { ...trip, backStacks } : this.withClosingMethods(trip),
      );
      if (reached === 'exploring' || survey.isAskedFor(controller)) return { ...screen, trips };
      if (unused.has(controller)) return { ...screen, trips, isUnused: true };
      return { ...screen, trips, wall: walls.before(controller) };
    });
  }

  private withClosingMethods(trip: Trip): Trip {
    const isForced = trip.kind === 'round' && trip.exit.length === 0 && !trip.start.isStrict;
    const closingMethods = isForced ? closingMethodsOf(this.outline.index, trip.screen) : [];
    return closingMethods.length > 0 ? { ...trip, closingMethods } : trip;
  }

  /** For index if it opens no window, and for index and its tabs if there is no exploring. */
  private planAtLaunch(controller: string): ScreenPlan {
    const { start } = this.survey.launch.place;
    const trip: Trip = {
      kind: 'permanent',
      screen: controller,
      start,
      approach: [],
      enter: [],
      actions: [],
      exit: [],
      watchesLaunch: true,
    };
    return { controller, reached: 'exploring', trips: this.withPlainTrip(controller, [trip]) };
  }

  /** Opens and closes it, and blames it for all that survives. */
  private plainTrip(screen: string): Trip {
    const { start, legs } = this.survey.unreached?.plainly(screen) as Stop['place'];
    const kind = screen === 'index' ? 'reopened' : 'round';
    return {
      kind,
      screen,
      start,
      approach: [],
      enter: legs.flat(),
      actions: [],
      exit: [],
      isWholesale: true,
    };
  }

  private withPlainTrip(screen: string, trips: Trip[]): Trip[] {
    if (trips.some(({ isWholesale }) => isWholesale)) return trips;
    const isNeverClosed = trips.every(({ kind }) => kind === 'permanent' || kind === 'stay');
    // The app's code creates index again, though exploring never got that far.
    if (screen === 'index' && isNeverClosed && this.outline.creatorsOf('index').length > 0) {
      return [...trips, { ...this.plainTrip(screen), start: { ...trips[0].start } }];
    }
    // `expectLeak` may have been written for a visit that only opens and closes.
    const isExpected = Boolean(screenConfig(this.settings.config, screen)?.expectLeak);
    const hasScript = controllerScripts(this.compiled).has(screen);
    return isExpected && hasScript
      ? [...trips, { ...this.plainTrip(screen), isSpare: true }]
      : trips;
  }

  private passages(): Passage[] {
    const { platform } = this.compiled;
    const passages = new Map<string, Passage>();
    const add = (from: string, to: string, steps: string[]): void => {
      const key = `${from}\n${to}`;
      if (!passages.has(key)) passages.set(key, { platform, from, to, steps });
    };
    for (const { exploration, from } of this.survey.map.stops) {
      const { sight, moves } = exploration;
      if (!sight) continue;
      const isNew = !from || from.move.opens;
      for (const companion of isNew ? sight.companions : []) add(companion, sight.screen, []);
      for (const move of moves) {
        const isFirstWay = move.to && this.survey.map.firstStopAt(move.to)?.from?.move === move;
        if (!move.to || !(move.opens || isFirstWay)) continue;
        const steps = move.steps.map(({ label }) => label);
        add(
          sight.screen,
          move.opens ? (move.to.companions[0] ?? move.to.screen) : move.to.screen,
          steps,
        );
      }
    }
    return [...passages.values()];
  }

  private limits(): string[] {
    const { stops, isCutShort } = this.survey.map;
    const limits = isCutShort ? [`Exploring stopped at its limit of ${MOST_SCREENS} screens.`] : [];
    for (const { exploration, place } of stops) {
      if (!exploration.trouble) limits.push(...describeRemedies(place.start));
      const { sight, moves, untried } = exploration;
      if (untried > 0) {
        limits.push(
          `Exploring stopped at its limit on ${sight?.screen}, which shows ever more controls: ${untried} were not tried.`,
        );
      }
      const deeper = moves.find((move) => sight && goesDeeper(move, sight));
      if (deeper) {
        limits.push(
          `${sight?.screen} opens another of its kind (${deeper.steps.at(-1)?.label}), so its screens may be endless. ` +
            'Exploring stopped at its limit of one more.',
        );
      }
    }
    return [...new Set(limits)];
  }
}
