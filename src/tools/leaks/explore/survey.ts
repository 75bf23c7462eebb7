// The first pass over an app: explore it from its launch, then open what was not reached.
import type { CompiledApp } from '../../build/compiled-app';
import { basesOf, controllerScripts } from '../../build/controllers';
import type { Frame } from '../../build/frames';
import { hasOwnLaunch, hasOwnOpening, screenConfig } from '../config';
import type { Tutor } from '../learn/tutor';
import type { Outline } from '../outline/outline';
import type { Trouble } from '../run/observations';
import type { Crew } from '../run/crew';
import { isSelected, type Settings } from '../settings';
import type { Start } from '../use/steps';
import { AppMap, isSighted, type Stop } from './app-map';
import type { StatementsRun } from './coverage';
import { errandsFor } from './errands';
import { isByNavigation } from './places';
import { Remedies } from './remedies';
import { Unreached } from './unreached';

/** The screens that a stop gives a verdict on. */
export function screensAt(stop: Stop): string[] {
  const sight = stop.exploration.sight;
  const names = sight ? [sight.screen, ...sight.companions] : [];
  return [...new Set(stop.place.screen && !stop.from ? [stop.place.screen, ...names] : names)];
}

/** A stop on a page, seen as a stop on the window that the page is in. */
export function hostAt(stop: Stop): Stop | undefined {
  const sight = stop.exploration.sight?.host;
  if (!sight) return undefined;
  return { ...stop, first: undefined, exploration: { ...stop.exploration, sight, moves: [] } };
}

export class Survey {
  readonly map: AppMap;
  launch!: Stop;
  /** What went wrong as the app started, if other screens can be checked in spite of it. */
  startTrouble?: Trouble;
  /** The screens that were opened directly. */
  readonly direct = new Map<string, Stop>();
  /** For each controller, the screens that create it. */
  readonly users = new Map<string, Set<string>>();
  /** The controllers that turned out to have a window, or to fill one. */
  readonly withWindow = new Set<string>();
  /** What ran and what was created before any screen was opened directly. */
  ranFromLaunch: StatementsRun = {};
  readonly createdFromLaunch = new Set<string>();
  unreached?: Unreached;
  private readonly reached = new Set<string>();
  private readonly remedies: Remedies;
  private stopsRead = 0;

  constructor(
    private readonly compiled: CompiledApp,
    private readonly outline: Outline,
    private readonly settings: Settings,
    private readonly crew: Crew,
    /** What every launch has. */
    private readonly base: Start,
    tutor?: Tutor,
  ) {
    const onScreen = (name: string): void =>
      settings.onProgress(compiled.platform, `exploring ${name}`);
    this.remedies = new Remedies(compiled, outline);
    this.map = new AppMap(crew, (name) => this.isSkipped(name), onScreen, tutor);
  }

  /** It cannot be launched at all. */
  get failure(): Trouble | undefined {
    return this.launch.exploration.trouble;
  }

  /** What went wrong as the app started, whether or not it can be launched. */
  get trouble(): Trouble | undefined {
    return this.failure ?? this.startTrouble;
  }

  /** It threw at launch, and has no window to show for it. */
  get hasFailedToStart(): boolean {
    const { exploration } = this.launch;
    return Boolean(exploration.isAtStart || (this.startTrouble && !exploration.sight));
  }

  async start(): Promise<void> {
    await this.launchWith(this.base);
    const { trouble } = this.launch.exploration;
    if (trouble?.isHang && this.compiled.kind === 'alloy') {
      // The other screens get a try without index.
      await this.launchWith({ ...this.base, withoutIndex: true });
      if (!this.failure) this.startTrouble = trouble;
    } else if (this.settings.isExploring) {
      await this.applyRemedies();
      await this.waitIfNeeded();
      await this.openIndexIfNeeded();
    }
  }

  async explore(): Promise<void> {
    const { map, outline, settings } = this;
    await map.spreadFrom([this.launch]);
    this.readNewStops();
    this.ranFromLaunch = this.crew.observations.toJSON().statementsRun;
    for (const name of [...this.reached, ...this.users.keys()]) this.createdFromLaunch.add(name);
    const { config, isExploring } = settings;
    const errands = errandsFor(map.stops);
    const unreached = new Unreached({
      compiled: this.compiled,
      map,
      outline,
      remedies: this.remedies,
      config,
      isExploring,
      start: this.launch.place.start,
      errands,
    });
    this.unreached = unreached;

    for (let batch = this.nextBatch(); batch.length > 0; batch = this.nextBatch()) {
      const stops = await map.all(batch, (name) => unreached.open(name));
      for (const [index, stop] of stops.entries()) this.direct.set(batch[index], stop);
      await map.spreadFrom(stops);
      this.readNewStops();
    }
  }

  /** The calls that have taken something off a list. */
  get pops(): Frame[] {
    return this.crew.observations.toJSON().pops;
  }

  isSkipped(name: string): boolean {
    const { config, only } = this.settings;
    return Boolean(screenConfig(config, name)?.skip) && !only?.includes(name);
  }

  /** The command or the config file names it, so it gets a verdict of its own. */
  isAskedFor(name: string): boolean {
    const { config, only } = this.settings;
    return (
      name === 'index' || only?.includes(name) === true || screenConfig(config, name) !== undefined
    );
  }

  /**
   * It is open from the launch on. Without exploring, only index and its markup are taken to be.
   */
  isThereFromLaunch(name: string): boolean {
    const created = this.launch.exploration.created.find((each) => each.name === name);
    if (!created || this.hasFailedToStart) return false;
    if (name === 'index') return this.settings.isExploring || !this.startTrouble;
    const creators = this.outline.creatorsOf(name);
    const isOnlyInMarkup = creators.length > 0 && creators.every(({ call }) => !call);
    return !this.settings.isExploring && created.hasWindow && isOnlyInMarkup;
  }

  private async launchWith(start: Start): Promise<void> {
    const isQuiet = !this.settings.isExploring || this.isSkipped('index');
    const place = { start, legs: [], isQuiet };
    const [exploration] = await this.map.all([place], (each) => this.map.visit(each));
    this.launch = { place, exploration };
    this.startTrouble = this.launch.exploration.startTrouble;
  }

  private async applyRemedies(): Promise<void> {
    while (this.trouble) {
      const { start } = this.launch.place;
      const blanksFilled = this.hasFailedToStart
        ? this.remedies.withBlanksFilled(start)
        : undefined;
      const next = this.remedies.for(this.trouble, start) ?? blanksFilled;
      if (!next) return;
      await this.launchWith(next);
    }
  }

  /** An app may open its first window only when a keychain or the like has answered. */
  private async waitIfNeeded(): Promise<void> {
    const { launch, startTrouble } = this;
    if (launch.exploration.sight || this.trouble) return;
    await this.launchWith({ ...launch.place.start, waitsForAWindow: true });
    if (this.launch.exploration.sight) return;
    this.launch = launch;
    this.startTrouble = startTrouble;
  }

  /** The screens in the markup of index cannot work while its own window is closed. */
  private async openIndexIfNeeded(): Promise<void> {
    const { place, exploration } = this.launch;
    const hasWindow = exploration.created.some((each) => each.name === 'index' && each.hasWindow);
    if (hasWindow && !exploration.sight && !this.trouble)
      await this.launchWith({ ...place.start, opensIndex: true });
  }

  private readNewStops(): void {
    const scripts = controllerScripts(this.compiled);
    for (const stop of this.map.stops.slice(this.stopsRead)) {
      if (stop.exploration.trouble) continue;
      const screens = stop === this.launch && !isSighted(stop) ? ['index'] : screensAt(stop);
      const host = hostAt(stop);
      if (host) screens.push(...screensAt(host));
      const isDirect = stop !== this.launch && !stop.from && !isByNavigation(stop.place);
      if (this.settings.isExploring) for (const name of screens) this.reached.add(name);
      // A window that the finder made for a controller does not make that a screen.
      for (const name of screens)
        if (!isDirect && this.settings.isExploring) this.withWindow.add(name);
      for (const { name, hasWindow } of stop.exploration.created) {
        // A controller that the app only runs, and never shows, is no screen.
        if (hasWindow && !(this.settings.isExploring && this.outline.isOnlyRun(name)))
          this.withWindow.add(name);
        for (const used of [name, ...basesOf(this.compiled, scripts.get(name))]) {
          const user = stop.place.screen ?? screens[0];
          // A part is checked only through a screen that is.
          if (used !== user && isSelected(this.settings, user))
            this.users.set(used, (this.users.get(used) ?? new Set<string>()).add(user));
        }
      }
    }
    this.stopsRead = this.map.stops.length;
  }

  private needsOpening(name: string): boolean {
    const { config } = this.settings;
    if (this.direct.has(name) || this.isSkipped(name) || !isSelected(this.settings, name))
      return false;
    if (name === 'index' && this.launch.place.start.withoutIndex) return false;
    if (hasOwnOpening(config, name) || hasOwnLaunch(config, name)) return true;
    if (name === 'index' && this.startTrouble && !this.isThereFromLaunch(name)) return false;
    if (this.reached.has(name) || this.isThereFromLaunch(name)) return false;
    const isPart = this.users.has(name) && !this.withWindow.has(name);
    // A directly opened screen may have had the app put this page into a window beneath it.
    const mayBePage =
      this.settings.isExploring &&
      !this.createdFromLaunch.has(name) &&
      this.outline.helperCallsOf(name).length > 0;
    return !isPart || mayBePage || this.isAskedFor(name);
  }

  /**
   * Screens come before what may be their parts, and a screen's creator before it.
   * Exploring from there may then reach the others as the app does.
   */
  private nextBatch(): string[] {
    const { outline } = this;
    const waiting = [...controllerScripts(this.compiled).keys()].filter((name) =>
      this.needsOpening(name),
    );
    const screens = waiting.filter((name) => outline.makesWindow(name));
    const pool = screens.length > 0 ? screens : waiting;
    const inPool = new Set(pool);
    const isCreatedByAnother = (name: string): boolean =>
      outline.creatorsOf(name).some(({ creator = '' }) => creator !== name && inPool.has(creator));
    const roots = pool.filter((name) => !isCreatedByAnother(name));
    return roots.length > 0 ? roots : pool.slice(0, 1);
  }
}
