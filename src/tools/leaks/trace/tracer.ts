import { isProxy } from 'node:util/types';
import { controllerOf } from '../../build/controllers';
import type { Frame } from '../../build/frames';
import type { Timer } from '../../headless/engine/clock';
import type { HoldKind, Observer } from '../../headless/observer';
import type { Listener } from '../../headless/proxy/events';
import { Census } from '../census';
import { type Site, TRACER_GLOBAL } from './rewriter';
import type { Sources } from './sources';
import { keyOfFrame } from './syntax';

/** One run of a site: the objects that met there. */
export interface Use {
  site: Site;
  time: number;
  visit: number;
  /** The ids of their notes, and for each the operand that it was, or was a member of. */
  ids: number[];
  operands: number[];
  /** The first string argument, which is usually an event name. */
  label?: string;
  /** Known only outside controllers, where the line of interest may be the caller's. */
  stack?: Frame[];
}

/** A reference that the platform took. */
export interface Hold {
  kind: HoldKind;
  description: string;
  /** For a listener: the type of its Ti object, and its event. */
  source?: string;
  event?: string;
  visit: number;
  stack: Frame[];
  /** The place that set the timer which led to this, if one did. See `keyOfFrame`. */
  startedBy?: string;
}

/** What is known about an object. It holds nothing of the app, so tracing keeps nothing alive. */
export class TraceNote {
  uses?: Map<Site, Use[]>;
  hold?: Hold;

  constructor(
    readonly id: number,
    readonly ref: WeakRef<object>,
  ) {}
}

/** An object of a call or assignment, with its place there: 0 for the receiver. */
type Operand = [TraceNote, number];

const USES_PER_SITE = 8;
const MEMBERS_PER_LITERAL = 32;
const STACKS_PER_SITE = 100;

export function isReference(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** What the platform's record of a listener says that it listens to. */
export function subjectOf(record: object, kind: HoldKind): Pick<Hold, 'source' | 'event'> {
  const { source, event } = kind === 'listener' ? (record as Listener) : ({} as Partial<Listener>);
  return { source, event };
}

/** Runs no getter and no trap. */
export function membersOf(object: object): [string, object][] {
  if (isProxy(object)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(object)).flatMap(([key, { value }]) =>
    isReference(value) ? [[key, value]] : [],
  );
}

/**
 * Records which line brought which objects together.
 * A heap snapshot shows that A holds B; this tells who made it so.
 */
export class Tracer {
  readonly census = new Census(() => this.sources.stack());
  /** The notes of the objects that have not been collected. */
  readonly notes = new Set<TraceNote>();
  private readonly byObject = new WeakMap<object, TraceNote>();
  private readonly forgetter = new FinalizationRegistry<TraceNote>((note) =>
    this.notes.delete(note),
  );
  private readonly receivers = new Map<number, TraceNote | undefined>();
  private readonly stacksTaken = new Map<Site, number>();
  private stacksVisit = 0;
  private clock = 0;

  /** What traced scripts call. Each hook returns what it was given. */
  readonly hooks = {
    on: (site: number, receiver: unknown): unknown => {
      this.receivers.set(
        site,
        this.isOn && isReference(receiver) ? this.note(receiver) : undefined,
      );
      return receiver;
    },
    call: (site: number, receiver: unknown, ...args: unknown[]): unknown[] => {
      if (this.isOn && args.some(isReference))
        this.recordCall(
          site,
          isReference(receiver) ? this.note(receiver) : this.receivers.get(site),
          args,
        );
      return args;
    },
    store: (site: number, value: unknown): unknown => {
      if (this.isOn && isReference(value))
        this.recordStore(site, this.receivers.get(site), this.note(value));
      return value;
    },
  };

  readonly observer: Observer = {
    context: (global) => Object.defineProperty(global, TRACER_GLOBAL, { value: this.hooks }),
    transform: (code, file) => this.sources.transform(code, file),
    controller: this.census.controller,
    proxy: this.census.proxy,
    hold: (record, kind, description) => this.recordHold(record, kind, description),
  };

  constructor(readonly sources: Sources) {}

  /** No link that was made before the first visit can be to blame, and a launch makes many. */
  private get isOn(): boolean {
    return this.census.visit > 0;
  }

  note(object: object): TraceNote {
    let note = this.byObject.get(object);
    if (!note) {
      note = new TraceNote(++this.clock, new WeakRef(object));
      this.byObject.set(object, note);
      this.notes.add(note);
      this.forgetter.register(object, note);
    }
    return note;
  }

  private recordHold(record: object, kind: HoldKind, description: string): void {
    const stack = this.sources.stack();
    const timer = record as Partial<Timer>;
    const { visit } = this.census;
    this.note(record).hold = {
      kind,
      description,
      ...subjectOf(record, kind),
      visit,
      stack,
      startedBy: timer.trail,
    };
    const isTimer = kind === 'interval' || kind === 'timeout';
    if (isTimer && stack[0]) timer.trail = keyOfFrame(stack[0]);
  }

  private recordCall(id: number, receiver: TraceNote | undefined, args: unknown[]): void {
    const site = this.sources.sites[id];
    const parts: Operand[] = receiver ? [[receiver, 0]] : [];
    args.forEach((arg, index) => {
      if (!isReference(arg)) return;
      const members = site.literals.includes(index + 1)
        ? membersOf(arg).slice(0, MEMBERS_PER_LITERAL)
        : [];
      for (const object of [arg, ...members.map(([, member]) => member)])
        parts.push([this.note(object), index + 1]);
    });
    const label = args.find((arg) => typeof arg === 'string');
    const keepers = parts.map(([note]) => note);
    this.record(site, parts, keepers, label);
  }

  private recordStore(id: number, holder: TraceNote | undefined, value: TraceNote): void {
    const parts: Operand[] = holder ? [[holder, 0]] : [];
    parts.push([value, 1]);
    this.record(this.sources.sites[id], parts, [value]);
  }

  private record(site: Site, parts: Operand[], keepers: TraceNote[], label?: string): void {
    const ids = parts.map(([note]) => note.id);
    // `list = list || []` runs on every visit, and only its first run makes a link.
    const isRepeat = keepers
      .at(-1)
      ?.uses?.get(site)
      ?.some((use) => use.ids.length === ids.length && use.ids.every((id, at) => id === ids[at]));
    if (isRepeat) return;
    const operands = parts.map(([, operand]) => operand);
    const use = {
      site,
      time: ++this.clock,
      visit: this.census.visit,
      ids,
      operands,
      label,
      stack: this.stackAt(site),
    };
    for (const note of keepers) {
      note.uses ??= new Map();
      note.uses.set(site, [use, ...(note.uses.get(site)?.slice(0, USES_PER_SITE - 1) ?? [])]);
    }
  }

  private stackAt(site: Site): Frame[] | undefined {
    if (this.stacksVisit !== this.census.visit) this.stacksTaken.clear();
    this.stacksVisit = this.census.visit;
    const taken = this.stacksTaken.get(site) ?? 0;
    if (taken >= STACKS_PER_SITE || controllerOf(site.file)) return undefined;
    this.stacksTaken.set(site, taken + 1);
    return this.sources.stack();
  }
}
