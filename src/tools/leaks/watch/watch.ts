// Everything that is observed of one running app. It holds nothing of the app between visits.
import type { Frame } from '../../build/frames';
import type { Observer } from '../../headless/observer';
import { Census } from '../census';
import { ReplyWatch } from '../learn/reply-watch';
import { type Site, TRACER_GLOBAL } from '../trace/rewriter';
import type { Sources } from '../trace/sources';
import { keyOfFrame } from '../trace/syntax';
import { isReference, Tracer } from '../trace/tracer';
import { MadeUp } from './made-up';
import { NativeRisks } from './native-risks';
import { Piles } from './piles';

/** The part of a visit that is under way. A number is the index of one of its actions. */
export type Phase = 'enter' | number | 'leave';

/** When a call or assignment first ran in a visit, and the replies that came just before. */
export interface FirstRun {
  phase: Phase;
  calls: string[];
}

export class Watch {
  /** Only for a diagnosis. */
  readonly tracer?: Tracer;
  readonly census: Census;
  readonly piles: Piles;
  readonly risks = new NativeRisks(() => this.sources.stack());
  readonly madeUp: MadeUp;
  /** Only while replies are learnt. */
  readonly replyWatch?: ReplyWatch;
  /** The sites of the statements that have run, if the scripts report them. */
  readonly statements = new Set<number>();
  /** How often each line that subscribes or starts a timer has run. */
  readonly runs = new Map<Site, number>();
  /** How often a line has run that unsubscribes, if the scripts report their statements. */
  undone = 0;
  phase: Phase = 'enter';
  /** The app's clock, once it has started. */
  now = (): number => 0;
  /** The calls that the server has answered in the step that is under way. */
  recentCalls = (): string[] => [];
  private readonly firstRuns = new Map<string, FirstRun>();
  /** Saves making a key each time that a site runs. */
  private readonly phased = new WeakSet<Frame>();
  private readonly receivers = new Map<number, WeakRef<object> | undefined>();

  constructor(readonly sources: Sources) {
    this.tracer = sources.tracing.detail === 'links' ? new Tracer(sources) : undefined;
    this.census = this.tracer?.census ?? new Census();
    this.piles = new Piles(() => (this.tracer ? sources.stack() : []));
    this.madeUp = new MadeUp(sources.sites);
    if (sources.tracing.detail === 'replies') this.replyWatch = new ReplyWatch(sources.sites);
  }

  firstRunOf(frame: Frame | undefined): FirstRun | undefined {
    return frame && this.firstRuns.get(keyOfFrame(frame));
  }

  observer(): Observer {
    const { census, piles, risks, sources, tracer } = this;
    return {
      context: (global) => Object.defineProperty(global, TRACER_GLOBAL, { value: this.hooks() }),
      transform: (code, file) => sources.transform(code, file),
      controller: census.controller,
      proxy: census.proxy,
      link: (proxy, name, value) => census.visit > 0 && risks.link(proxy, name, value),
      nativeCall: (name, args) => census.visit > 0 && risks.nativeCall(name, args),
      hold: (record, kind, description) => {
        tracer?.observer.hold?.(record, kind, description);
        if (census.visit === 0) return;
        this.notePhase(tracer?.note(record).hold?.stack[0]);
        piles.hold(record, kind, description, census.visit, this.now());
      },
    };
  }

  private hooks(): object {
    const { sites } = this.sources;
    const traced = this.tracer?.hooks;
    return {
      ...this.madeUp.hooks,
      ...this.replyWatch?.hooks,
      ran: (id: number, value?: unknown): unknown => {
        this.statements.add(id);
        if (sites[id].undoes) this.undone++;
        return value;
      },
      on: (id: number, receiver: unknown): unknown => {
        if (sites[id].subscribes) {
          this.receivers.set(id, isReference(receiver) ? new WeakRef(receiver) : undefined);
        }
        return traced ? traced.on(id, receiver) : receiver;
      },
      call: (id: number, receiver: unknown, ...args: unknown[]): unknown[] => {
        this.noteCall(sites[id], receiver ?? this.receivers.get(id)?.deref(), args);
        return traced ? traced.call(id, receiver, ...args) : args;
      },
      store: (id: number, value: unknown): unknown => {
        this.notePhase(sites[id]);
        return traced?.store(id, value);
      },
    };
  }

  private noteCall(site: Site, receiver: unknown, args: unknown[]): void {
    const { visit } = this.census;
    this.notePhase(site);
    if (site.isCovered) this.runs.set(site, (this.runs.get(site) ?? 0) + 1);
    if (site.subscribes && visit > 0) this.piles.subscribe(site, receiver, args, visit);
  }

  private notePhase(frame: Frame | undefined): void {
    if (!frame || !this.tracer || this.census.visit === 0) return;
    if (this.phased.has(frame)) return;
    this.phased.add(frame);
    const key = keyOfFrame(frame);
    if (!this.firstRuns.has(key))
      this.firstRuns.set(key, { phase: this.phase, calls: this.recentCalls() });
  }
}
