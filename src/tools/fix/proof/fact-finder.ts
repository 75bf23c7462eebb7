// Learns from a launch what the source cannot tell: which line creates which controller, which
// windows are opened twice, and what kind of object a line subscribes to.
import type { CompiledApp } from '../../build/compiled-app';
import { controllerOf, nameOfInstance } from '../../build/controllers';
import { type Frame, positionOf } from '../../build/frames';
import { placeOf } from '../../build/positions';
import { ownWindowOf, rootsOf } from '../../driver/screen-window';
import type { Native } from '../../headless/proxy/native';
import { isFunction, type Table } from '../../headless/types';
import { Window } from '../../headless/ui/window';
import { undoersOf } from '../../app-index/vocabulary';
import type { Site } from '../../leaks/trace/rewriter';
import type { Facts, Lines, SeenCreation, Source } from './protocol';

interface Made {
  controller: string;
  window?: Native;
  /** The app's call that created it. The finder's own has none. */
  creator?: Frame;
  callers: Frame[];
  /** Its first view, if it has no window. */
  root?: Native;
  fate?: SeenCreation['fate'];
}

const MOST_CALLERS = 2;
const WRAPS_CREATION = /\.create(Controller|Widget) = /;

export class FactFinder {
  private readonly unfinished: { instance: object; frames: Frame[] }[] = [];
  private readonly made: Made[] = [];
  private readonly openings = new Map<Native, number>();
  private readonly windowMakers = new Map<Native, Frame | undefined>();
  private readonly wrappers = new Set<string>();
  private shown: ReadonlySet<Native> = new Set();
  private readonly sources = new Map<Site, Source>();

  /** A script that wraps `Alloy.createController` is on every stack, and is not the creator. */
  noteScript(file: string, code: string): void {
    if (WRAPS_CREATION.test(code)) this.wrappers.add(file);
  }

  noteController(instance: object, frames: Frame[]): void {
    this.unfinished.push({ instance, frames });
  }

  noteWindow(window: Native, maker: Frame | undefined): void {
    this.windowMakers.set(window, maker);
  }

  noteOpening(window: Native): void {
    this.openings.set(window, (this.openings.get(window) ?? 0) + 1);
  }

  noteSource(site: Site, source: unknown): void {
    if (this.sources.has(site) || Object(source) !== source) return;
    const names = ['trigger', ...undoersOf(site.name)];
    const methods = names.filter((name) => isFunction((source as Table)[name]));
    this.sources.set(site, { methods, returnsFunction: false });
  }

  noteResult(site: Site, result: unknown): void {
    const source = this.sources.get(site);
    if (source) source.returnsFunction = isFunction(result);
  }

  /**
   * Call it after each step: a controller has its name and views only once its constructor has run.
   */
  takeIn(shown: ReadonlySet<Native>): void {
    const known = this.made.length;
    for (const { instance, frames } of this.unfinished.splice(0)) {
      const controller = nameOfInstance(instance);
      // The stack starts in its base controllers, if it has any, and goes on to its own script.
      const own = frames.findIndex(({ file }) => controllerOf(file) === controller);
      const outer = frames.slice(own + 1).filter(({ file }) => !this.wrappers.has(file));
      const [creator, ...callers] = outer.slice(0, 1 + MOST_CALLERS);
      this.made.push({ controller, creator, callers, ...viewsOf(instance) });
    }
    this.noteFates(shown, this.made.slice(known));
    this.shown = shown;
  }

  private noteFates(shown: ReadonlySet<Native>, fresh: Made[]): void {
    for (const each of this.made) {
      const isBack = each.fate && shown.has(each.root!) && !this.shown.has(each.root!);
      if (isBack) each.fate = 'shown again';
    }
    if ([...this.shown].some((view) => view instanceof Window && !shown.has(view))) return;
    const gone = this.made.filter(
      ({ root, fate }) => this.shown.has(root!) && !shown.has(root!) && fate !== 'shown again',
    );
    for (const each of gone) {
      const isSibling = ({ creator }: Made): boolean => creator?.file === each.creator?.file;
      const successors = fresh.filter((other) => isSibling(other) && shown.has(other.root!));
      if (gone.filter(isSibling).length > 1 || successors.length > 1) each.fate = 'one of several';
      else if (successors.length === 0) each.fate ??= 'taken off';
      else for (const page of [each, ...successors]) page.fate = 'swapped';
    }
  }

  controllerOfWindow(window: Native): string | undefined {
    return this.made.filter((each) => each.window === window).at(-1)?.controller;
  }

  facts(compiled: CompiledApp): Omit<Facts, 'linesRun' | 'linesRunAfter'> {
    const isReopened = (window?: Native): boolean => (this.openings.get(window!) ?? 0) > 1;
    const creations = this.made.flatMap((made): SeenCreation[] => {
      const { controller, window, creator, fate } = made;
      const position = creator && positionOf(compiled, creator);
      const wasOpened = this.openings.has(window!);
      const callers = made.callers.flatMap((frame) => positionOf(compiled, frame) ?? []);
      return position ? [{ controller, ...position, callers, wasOpened, fate }] : [];
    });
    const sources: Facts['sources'] = {};
    for (const [site, source] of this.sources) {
      const position = positionOf(compiled, site);
      if (position) sources[`${placeOf(position)} ${site.name}`] = source;
    }
    return {
      creations,
      sources,
      reopened: this.made
        .filter(({ window }) => isReopened(window))
        .map(({ controller }) => controller),
      reopenedFiles: [...this.windowMakers]
        .filter(([window]) => isReopened(window))
        .flatMap(([, maker]) => (maker && positionOf(compiled, maker)?.file) ?? []),
    };
  }
}

/** A hand-written clean-up may have set every member of a controller to null. */
function viewsOf(controller: object): Pick<Made, 'window' | 'root'> {
  if (!isFunction((controller as Table).getTopLevelViews)) return {};
  const window = ownWindowOf(controller);
  return window ? { window } : { root: rootsOf(controller)[0] };
}

export function mergeLines(all: Lines[]): Lines {
  const merged: Lines = {};
  for (const [file, lines] of all.flatMap((each) => Object.entries(each)))
    merged[file] = [...new Set([...(merged[file] ?? []), ...lines])];
  return merged;
}

/** What several launches showed, with nothing said twice. */
export function mergeFacts(all: Facts[]): Facts {
  const seen = all.flatMap((facts) => facts.creations);
  const siteOf = (creation: SeenCreation): string => `${creation.controller} ${placeOf(creation)}`;
  const opened = new Set(seen.filter(({ wasOpened }) => wasOpened).map(siteOf));
  const creations = new Map<string, SeenCreation>();
  for (const creation of seen) {
    const site = siteOf(creation);
    const key = [site, creation.fate, creation.callers?.map(placeOf)].join();
    creations.set(key, { ...creation, wasOpened: opened.has(site) });
  }
  const linesRunAfter: Facts['linesRunAfter'] = {};
  for (const [screen, lines] of all.flatMap((facts) => Object.entries(facts.linesRunAfter)))
    linesRunAfter[screen] = mergeLines([linesRunAfter[screen] ?? {}, lines]);
  return {
    creations: [...creations.values()],
    sources: Object.assign({}, ...all.map(({ sources }) => sources)),
    linesRun: mergeLines(all.map(({ linesRun }) => linesRun)),
    linesRunAfter,
    reopened: [...new Set(all.flatMap(({ reopened }) => reopened))],
    reopenedFiles: [...new Set(all.flatMap(({ reopenedFiles }) => reopenedFiles))],
  };
}
