// The watcher looks for leaks while a developer uses the app.
//
// 1. factories.ts and marks.ts hear what the app makes and starts, and screens.ts sorts that into
//    screens. Everything is held weakly (followed.ts).
// 2. windows.ts says when a screen has closed.
// 3. waiting-room.ts keeps the screen until the grace time is over and full collections have happened.
// 4. verdict.ts decides whether what is left is a leak, and lines.ts what probably holds it.
import { alloy, type Table } from '../../alloy/alloy-runtime';
import { deviceGarbage, type Heap } from '../collector';
import { FINDER_GLOBAL, MARKS_GLOBAL } from '../mark-names';
import { isProbing } from '../probe';
import { startTimer } from '../timing';
import type { Undo } from '../wrap';
import { Activity } from './activity';
import { wrapFactories } from './factories';
import type { Followed } from './followed';
import { keyOf } from './lines';
import { Marks } from './marks';
import { Notice } from './notice';
import { type Settings, settingsOf } from './options';
import { Screens } from './screens';
import type { WatchedLeak, Watcher, WatchOptions } from './types';
import { leaksAmong, sift, suspectsAmong } from './verdict';
import { WaitingRoom } from './waiting-room';
import { Windows } from './windows';
import { describeLeak } from './wording';

const globals = globalThis as Table;

// Like a screen, a sentinel goes only when native code has let go of a proxy. The proxy is no view,
// so that a leak test of the app does not take it for one of a screen's.
const HEAP: Heap = {
  anchor(sentinel) {
    const proxy = Ti.createBuffer({ length: 1 });
    proxy.addEventListener('sentinel', () => sentinel);
    return proxy;
  },
  allocate: deviceGarbage,
};

const IDLE_WATCHER: Watcher = { leaks: () => [], check: async () => [], stop() {} };

const copyOf = (leak: WatchedLeak): WatchedLeak => ({
  ...leak,
  lines: leak.lines.map((line) => ({ ...line })),
});

/** A screen with no line to blame is a cause by itself. */
const causesOf = ({ controller, lines }: WatchedLeak): string[] =>
  lines.length > 0 ? lines.map(keyOf) : [controller];

/** Adds the keys to the set, and tells whether one of them was new. */
function addsTo(known: Set<string>, keys: string[]): boolean {
  const { size } = known;
  for (const key of keys) known.add(key);
  return known.size > size;
}

class Watch {
  private readonly activity = new Activity();
  private readonly windows: Windows;
  private readonly room: WaitingRoom<Followed>;
  private readonly notice: Notice;
  private readonly undos: Undo[];
  /** The closed screens that have lived through full collections. */
  private survivors: Followed[] = [];
  private found: WatchedLeak[] = [];
  private readonly logged = new Set<string>();
  private readonly announced = new Set<string>();
  private isStopped = false;

  constructor(private readonly settings: Settings) {
    this.room = new WaitingRoom({
      grace: settings.grace,
      heap: HEAP,
      mayPress: () => this.activity.isIdle() && !isProbing(),
      sift: (screens) => sift(screens, () => this.windows.viewsOnShow()),
      onCollected: (survivors) => this.judge(survivors),
    });
    this.windows = new Windows({
      onClosed: (screen) => {
        if (!settings.isIgnored(screen.name)) this.room.add(screen);
      },
      onReopened: (screen) => this.withdraw(screen),
      onChange: () => {
        this.activity.note();
        this.notice.refresh();
      },
    });
    this.notice = new Notice(this.windows, () => this.found);
    // The probe judges the screens that it opens by itself.
    const screens = new Screens(this.windows, () => this.isStopped || isProbing());
    globals[MARKS_GLOBAL] = new Marks(screens);
    this.undos = [
      () => delete globals[MARKS_GLOBAL],
      this.activity.listen(),
      wrapFactories((factory) => screens.constructing(factory)),
    ];
  }

  leaks(): WatchedLeak[] {
    return this.found.map(copyOf);
  }

  async check(): Promise<WatchedLeak[]> {
    if (await this.room.hurry(this.survivors)) return this.leaks();
    throw new Error('No garbage collection happened, so the watcher cannot tell what has leaked.');
  }

  stop(): void {
    this.isStopped = true;
    this.room.stop();
    this.notice.dismiss();
    for (const undo of this.undos.splice(0)) undo();
  }

  private withdraw(screen: Followed): void {
    this.room.remove(screen);
    if (!this.survivors.includes(screen)) return;
    this.survivors = this.survivors.filter((each) => each !== screen);
    this.judge([]);
  }

  /**
   * An earlier survivor may have become garbage since. So a screen gets a report only along with a
   * newcomer, which has just lived through collections. Other reports can only shrink or go.
   */
  private judge(newcomers: Followed[]): void {
    const all = [...new Set([...this.survivors, ...newcomers])];
    if (all.length === 0 && this.found.length === 0) return;
    const onShow = this.windows.viewsOnShow();
    this.survivors = suspectsAmong(all, onShow, this.settings.isIgnored);
    const fresh = new Set(newcomers.map(({ name }) => name));
    const known = new Set(this.found.map(({ controller }) => controller));
    const judged = this.survivors.filter(({ name }) => fresh.has(name) || known.has(name));
    this.found = leaksAmong(judged, onShow);
    this.notice.refresh();
    for (const leak of this.found)
      if (fresh.has(leak.controller) && !this.isStopped) this.report(leak);
  }

  private report(leak: WatchedLeak): void {
    const causes = causesOf(leak);
    // One line in a widget may hold many screens. The log has it once.
    if (addsTo(this.logged, causes)) Ti.API.warn(`[ti-anneal] ${describeLeak(leak)}`);
    const keys = causes.map((cause) => `${leak.controller} ${cause}`);
    if (!addsTo(this.announced, keys)) return;
    if (this.settings.notice) this.notice.announce();
    try {
      this.settings.onLeak(copyOf(leak));
    } catch (error) {
      // It stays an uncaught error of the app's, and the other leaks are still reported.
      startTimer(() => {
        throw error;
      }, 0);
    }
  }
}

let running: Watch | undefined;

function demandAlloy(): void {
  try {
    alloy();
  } catch {
    throw new Error('watch() follows Alloy controllers, and this is not an Alloy app.');
  }
}

/** Reports the screens that stay in memory after they have closed. Call it in alloy.js. */
export function watch(options: WatchOptions = {}): Watcher {
  const settings = settingsOf(options);
  if (globals[FINDER_GLOBAL]) return IDLE_WATCHER;
  if (typeof WeakRef !== 'function') {
    Ti.API.warn('[ti-anneal] watch() does nothing here: this JavaScript engine lacks WeakRef.');
    return IDLE_WATCHER;
  }
  demandAlloy();
  running?.stop();
  const started = new Watch(settings);
  running = started;
  return {
    leaks: () => started.leaks(),
    check: () => started.check(),
    stop: () => started.stop(),
  };
}
