// Records what one launch of an app does, step by step.
//
// It also tells which reads and dialogs a closed screen may have caused. Each view belongs to the
// script that made it. A reaction belongs to the innermost such script on the call stack, and is
// certainly an open screen's only if views of that script are on show and none has ever closed.
import type { Frame } from '../../build/frames';
import type { Flight } from '../../headless/network/network';
import type { HoldKind } from '../../headless/observer';
import type { Native } from '../../headless/proxy/native';
import type { Dialog } from '../../headless/ui/dialog';
import { descendantsOf } from '../../headless/ui/view';
import type { VirtualDevice } from '../../headless/virtual-device';
import type { KitReport } from './kit-log';
import type { Reaction, Step } from './protocol';
import { changesBetween, nameOf, StoredData, viewsOf } from './state';

const ONLY_READS = new Set(['GET', 'HEAD', 'OPTIONS']);

/** Nothing, unless the platform's hold is on a dialog or on a request that only reads. */
function describeReaction(record: object, kind: HoldKind): string | undefined {
  if (kind === 'request') {
    const { method, url } = record as Flight;
    return ONLY_READS.has(method) ? `sends ${method} ${url}` : undefined;
  }
  if (kind !== 'dialog') return undefined;
  const { title, message } = (record as { dialog: Dialog }).dialog.stored;
  return `shows the dialog "${[title, message].filter(Boolean).map(String).join(': ')}"`;
}

export class Recorder {
  readonly steps: Step[] = [];
  private readonly storedData = new StoredData();
  private views = new Map<string, string>();
  private stored = new Map<string, string>();
  private windows = new Map<Native, Native[]>();
  private writes: string[] = [];
  private readonly kitReports: KitReport[] = [];
  private reactions: { text: string; frames: Frame[] }[] = [];
  /** The entries of the journal that earlier steps have had. */
  private readonly seen = new WeakSet<object>();
  private readonly makers = new WeakMap<Native, string>();
  private readonly makingScripts = new Set<string>();
  private readonly closedScripts = new Set<string>();
  private windowsOpened = 0;
  /** The step in which each view was made, the steps whose views have been shown, and are. */
  private readonly births = new WeakMap<Native, number>();
  private readonly stepsEverShown = new Set<number>();
  private stepsShown = new Set<number>();
  private closedCalls = 0;

  constructor(
    private readonly takeStack: () => Frame[],
    private readonly controllerOfWindow: (window: Native) => string | undefined,
  ) {}

  /** As of the last step. */
  get shownViews(): Set<Native> {
    return new Set([...this.windows.values()].flat());
  }

  noteView(view: Native, maker: Frame | undefined): void {
    this.births.set(view, this.steps.length);
    if (!maker) return;
    this.makers.set(view, maker.file);
    this.makingScripts.add(maker.file);
  }

  /**
   * Counts the calls that a repair is meant to end: those of a script whose listeners or timers
   * pile up, and those of a closed screen. A function is a closed screen's if the views of the step
   * that made it have all left the screen. Gives the present step.
   */
  noteCall(mayPileUp: boolean, madeInStep = -1): number {
    const isClosed = this.stepsEverShown.has(madeInStep) && !this.stepsShown.has(madeInStep);
    if (isClosed || mayPileUp) this.closedCalls++;
    return this.steps.length;
  }

  noteHold(record: object, kind: HoldKind): void {
    if (kind === 'window') this.windowsOpened++;
    const text = describeReaction(record, kind);
    if (text) this.reactions.push({ text, frames: this.takeStack() });
  }

  noteKitReport(report: KitReport): void {
    this.kitReports.push(report);
  }

  /** Setting a property is a write even if the value is the one that it had. */
  watchProperties({ storage: { properties } }: VirtualDevice): void {
    const set = properties.set.bind(properties);
    properties.set = (key, value) => {
      this.writes.push(`sets the property "${key}"`);
      return set(key, value);
    };
  }

  /** Ends a step. Returns whether a window has opened or closed in it. */
  record(label: string, device: VirtualDevice): boolean {
    const windows = new Map<Native, Native[]>(
      device.display.visits.map(({ window }) => [window, descendantsOf(window)]),
    );
    const closed = [...this.windows].filter(([window]) => !windows.has(window));
    const opened = [...windows.keys()].filter((window) => !this.windows.has(window));
    for (const script of this.scriptsOf(closed.flatMap(([, views]) => views)))
      this.closedScripts.add(script);
    const views = viewsOf(windows);
    const stored = this.storedData.read(device);
    const { requests, errors } = device.journal;
    const sent = this.fresh(requests)
      .filter(({ method }) => !ONLY_READS.has(method))
      .map(({ method, url, body }) => `sends ${method} ${url}${body ? ` with ${body}` : ''}`);
    const warnings = this.kitReports.splice(0);

    this.windows = windows;
    this.steps.push({
      label,
      views: changesBetween(this.views, views),
      stored: changesBetween(this.stored, stored),
      writes: [...this.writes.splice(0), ...sent],
      reactions: this.takeReactions(),
      errors: [
        ...this.fresh(errors).map(({ message }) => message),
        ...warnings.map(({ code, message }) => `${message} (${code})`),
      ],
      closed: closed.flatMap(([window]) => this.controllerOfWindow(window) ?? []),
      opened: opened.map(nameOf),
      closedCalls: this.closedCalls,
      usedAfterClose: warnings.flatMap(({ usedAfterClose }) => usedAfterClose ?? []),
    });
    this.closedCalls = 0;
    this.stepsShown = new Set([...this.shownViews].flatMap((view) => this.births.get(view) ?? []));
    for (const step of this.stepsShown) this.stepsEverShown.add(step);
    this.views = views;
    this.stored = stored;
    return opened.length > 0 || closed.length > 0;
  }

  /** Adds a last step, for what went wrong with the run as a whole. */
  recordEnd(errors: string[]): void {
    const nothing = { views: {}, stored: {}, writes: [], reactions: [], closed: [] };
    this.steps.push({ ...nothing, label: 'the end of the trip', errors });
  }

  private scriptsOf(views: Native[]): Set<string> {
    return new Set(views.flatMap((view) => this.makers.get(view) ?? []));
  }

  private takeReactions(): Reaction[] {
    const hasAnyClosed = this.windowsOpened > this.windows.size;
    const onShow = this.scriptsOf([...this.windows.values()].flat());
    return this.reactions.splice(0).map(({ text, frames }) => {
      const owner = frames.find(({ file }) => this.makingScripts.has(file))?.file ?? '';
      return {
        text,
        mayBeLost: hasAnyClosed && (!onShow.has(owner) || this.closedScripts.has(owner)),
      };
    });
  }

  private fresh<Entry extends object>(entries: readonly Entry[]): Entry[] {
    const fresh = entries.filter((entry) => !this.seen.has(entry));
    for (const entry of fresh) this.seen.add(entry);
    return fresh;
  }
}
