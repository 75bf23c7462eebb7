// Finds a way to open a screen that exploring did not reach. The ways are tried in turn, from the
// one that is closest to the app's own to the one that makes up the most.
import type { CompiledApp } from '../../build/compiled-app';
import { type Frame, positionOf } from '../../build/frames';
import { placeOf } from '../../build/positions';
import { type FullConfig, hasOwnOpening, screenConfig } from '../config';
import type { Outline } from '../outline/outline';
import type { DirectOpening, Start, Step } from '../use/steps';
import { type AppMap, rootOf, type Stop } from './app-map';
import { type Exploration, isByNavigation, type Move, type Place } from './places';
import type { Remedies } from './remedies';

export interface DirectContext {
  compiled: CompiledApp;
  map: AppMap;
  outline: Outline;
  remedies: Remedies;
  config: FullConfig;
  isExploring: boolean;
  /** How the app is launched, and what restores the state that exploring left. */
  start: Start;
  errands: Step[][];
}

/** 0 is best. A screen that throws later or closes by itself has run, though not far. */
function rankOf({ trouble, sight, hasThrown }: Exploration): number {
  if (trouble) return 3;
  return sight ? Number(hasThrown) : 2;
}

/** A page that nothing leads away from cannot be judged where it is. */
const isDeadEnd = ({ sight, moves }: Exploration): boolean =>
  sight?.host !== undefined && !moves.some(({ to }) => to);

export class Unreached {
  /** A way on which the app's own navigation helper opens a screen. */
  private readonly detour?: { stop: Stop; move: Move };

  constructor(private readonly context: DirectContext) {
    const { compiled, map, outline } = context;
    const isHelper = (frame: Frame): boolean =>
      outline.generalCreators.has(placeOf(positionOf(compiled, frame) ?? {}));
    const isGeneral = ({ to, opens, closed, creators }: Move): boolean =>
      opens && !to?.host && closed.length === 0 && creators.some(isHelper);
    const stop = map.stops.find(
      (each) => rootOf(each) === map.stops[0] && each.exploration.moves.some(isGeneral),
    );
    this.detour = stop && { stop, move: stop.exploration.moves.find(isGeneral) as Move };
  }

  /** As the first release did, and as a screen's own settings say: no state, nothing made up. */
  plainly(screen: string): Place {
    const { config, isExploring, start } = this.context;
    const step: DirectOpening = { kind: 'open', screen, label: `open ${screen} directly` };
    const isQuiet = !isExploring || screenConfig(config, screen)?.scenario !== undefined;
    return {
      start: { ...start, configured: screen, isStrict: true },
      legs: [[step]],
      screen,
      isQuiet,
    };
  }

  async open(screen: string): Promise<Stop> {
    let best: Stop | undefined;
    for (const way of this.waysTo(screen)) {
      const stop = await this.tryWay(way);
      const rank = rankOf(stop.exploration);
      if (isByNavigation(way) && (rank > 1 || isDeadEnd(stop.exploration))) continue;
      if (!best || rank < rankOf(best.exploration)) best = stop;
      if (rank === 0 || stop.exploration.trouble?.isHang) break;
    }
    return best as Stop;
  }

  private waysTo(screen: string): Place[] {
    const { config, outline, errands, isExploring } = this.context;
    const plain = this.plainly(screen);
    if (!isExploring || hasOwnOpening(config, screen)) return [plain];

    const start = { ...plain.start, isStrict: false, isLenient: true };
    // An errand's taps would end the use of `allowHosts` before the screen has even opened.
    const warm = config.allowHosts?.length ? start : { ...start, errands };
    const seen: DirectOpening = {
      ...(plain.legs[0][0] as DirectOpening),
      args: outline.argumentsOf(screen),
      opening: outline.openingCallsOf(screen),
      cleanUp: outline.cleanUpOf(screen),
      leavingEvents: outline.leavingEvents,
    };
    const guesses = outline.guessedArgumentsOf(screen);
    const guessed = {
      ...seen,
      args: [...(seen.args ?? []), ...guesses],
      guessed: guesses.map(([name]) => name),
    };
    const openings = guesses.length > 0 ? [seen, guessed] : [seen];
    return [
      ...this.throughHelpers(openings.at(-1) as DirectOpening, warm),
      ...openings.flatMap((step) => this.detourTo(step, start)),
      ...openings.map((step) => ({ start: warm, legs: [[step]], screen })),
      ...(errands.length > 0 ? [{ start, legs: [openings.slice(-1)], screen }] : []),
    ];
  }

  /** No call creates it by name, which is a sign that a navigation helper does. */
  private isForHelper(screen: string): boolean {
    const { config, outline } = this.context;
    return outline.creatorsOf(screen).length === 0 && !config.open && screen !== 'index';
  }

  private throughHelpers(step: DirectOpening, start: Start): Place[] {
    const { outline } = this.context;
    const { screen } = step;
    if (!this.isForHelper(screen)) return [];
    const label = `open ${screen} as the app does`;
    return outline.helperCallsOf(screen).map((helperCall) => ({
      start,
      legs: [[{ ...step, label, helperCall }]],
      screen,
    }));
  }

  private detourTo(step: DirectOpening, start: Start): Place[] {
    const { outline } = this.context;
    const { screen } = step;
    if (!this.detour || !this.isForHelper(screen)) return [];
    const { stop, move } = this.detour;
    const replaced = move.to?.screen as string;
    if (
      outline.makesWindow(screen) !== outline.makesWindow(replaced) ||
      (!outline.makesWindow(screen) && !outline.isMentioned(screen))
    )
      return [];
    const label = `open ${screen} as the app opens ${replaced}`;
    const opening = { ...step, label, detour: { steps: move.steps, screen: replaced } };
    return [{ start, legs: [...stop.place.legs, [opening]], screen }];
  }

  private async tryWay(place: Place): Promise<Stop> {
    const { map, remedies } = this.context;
    const exploration = await map.visit(place);
    const { trouble } = exploration;
    const start = trouble && place.start.isLenient && remedies.for(trouble, place.start);
    return start ? this.tryWay({ ...place, start }) : { place, exploration };
  }
}
