// Listeners and timers that pile up, whether or not they hold a view.
//
// Each one that a visit starts is noted weakly. After the last visit and a collection, those that
// are still in place are grouped by the line that made them. A group that has some from most
// visits is a pile.
import { sourceIndexOf } from '../../app-index/vocabulary';
import type { Frame } from '../../build/frames';
import type { Timer } from '../../headless/engine/clock';
import type { HoldKind } from '../../headless/observer';
import { nativeOf } from '../../headless/proxy/native';
import { isFunction } from '../../headless/types';
import type { Member } from '../census';
import type { Site } from '../trace/rewriter';
import { keyOfFrame } from '../trace/syntax';
import { isReference, membersOf, subjectOf } from '../trace/tracer';

/** One listener or timer. */
export interface Piece {
  kind: HoldKind | 'subscription';
  /** The same for all pieces that one line makes. */
  key: string;
  /** The event source, or what the platform calls the timer. */
  holder: string;
  event?: string;
  visit: number;
  /** Innermost first. Only a traced app has them. */
  frames: Frame[];
  /** The platform's record of it or, for a subscription, its function. */
  record: WeakRef<object>;
  callback?: WeakRef<object>;
  /** The emitter of a subscription, if the call names it. */
  source?: WeakRef<object>;
  /** When a timeout is due, on the app's clock. */
  dueAt?: number;
  /** A short timeout that nothing renews ends by itself. */
  isPassing?: boolean;
}

export type Pile = Piece[];

const PILING = new Set<HoldKind>(['listener', 'interval', 'timeout', 'receiver']);
const LONG_TIMEOUT = 10 * 60000;
/** A poll may wait this long for its reply before it sets the next timeout. */
const RENEWAL_GAP = 900;
/** In an emitter's table of listeners, these lead out of it. */
const OUTWARD = /^(context|ctx|listening|listener|tail)$/;

/** How often an emitter like Backbone's or Node's lists a function. Nothing, for other emitters. */
function timesListed(source: object, callback: object): number | undefined {
  const table = membersOf(source).find(([name]) => name === '_events' || name === '_callbacks');
  if (!table) return undefined;
  let count = 0;
  const seen = new Set([table[1]]);
  for (const object of seen) {
    for (const [name, member] of membersOf(object)) {
      if (member === callback) count++;
      else if (!OUTWARD.test(name) && name !== 'prototype') seen.add(member);
    }
  }
  return count;
}

/** The subscriptions of one line and one emitter that have not been ended. */
function stillSubscribed(pieces: Piece[]): Piece[] {
  const counted = new Map<object, number>();
  const latestFirst = [...pieces].reverse();
  const kept = latestFirst.filter(({ record, source }) => {
    const callback = record.deref() as object;
    const emitter = source?.deref();
    const count = (counted.get(callback) ?? 0) + 1;
    counted.set(callback, count);
    return count <= ((emitter && timesListed(emitter, callback)) ?? 1);
  });
  return kept.reverse();
}

/** A switch that is turned once a visit starts something on every other one. */
export function isGrowing(visits: Iterable<number>, first: number, last: number): boolean {
  const numbers = [...new Set(visits)];
  const isMost = numbers.length >= Math.max(2, Math.floor((last - first + 1) / 2));
  return isMost && Math.min(...numbers) <= first + 1 && Math.max(...numbers) >= last - 1;
}

/** The line that made a piece, whatever its emitter. */
export function originOf({ kind, key, frames }: Piece): string {
  return kind === 'subscription' ? keyOfFrame(frames[0]) : key;
}

export class Piles {
  private pieces: Piece[] = [];
  /** The timeouts that none has followed yet, by key. */
  private readonly timeouts = new Map<string, Piece[]>();
  private readonly sourceIds = new WeakMap<object, number>();
  private sourceCount = 0;

  constructor(private readonly takeStack: () => Frame[]) {}

  hold(record: object, kind: HoldKind, holder: string, visit: number, now: number): void {
    if (!PILING.has(kind)) return;
    const { callback, at } = record as Partial<Timer>;
    const { source, event } = subjectOf(record, kind);
    const frames = this.takeStack();
    const origin = frames[0]
      ? keyOfFrame(frames[0])
      : Function.prototype.toString.call(callback ?? Object);
    const piece: Piece = {
      kind,
      key: `${kind} ${origin}`,
      holder: source ?? holder,
      event,
      visit,
      frames,
      record: new WeakRef(record),
      callback: callback && new WeakRef(callback),
    };
    if (kind === 'timeout') this.followTimeout(piece, at as number, now);
    this.pieces.push(piece);
  }

  subscribe(site: Site, receiver: unknown, args: unknown[], visit: number): void {
    const sourceIndex = sourceIndexOf(site.name);
    const source = [receiver, ...args][sourceIndex];
    const callback = args.find(isFunction);
    // A listener on a Ti object is known by the platform's hold.
    if (!callback || nativeOf(source)) return;
    const event = args.find((arg) => typeof arg === 'string');
    const emitter = site.operands[sourceIndex] || `${site.name}()`;
    this.pieces.push({
      kind: 'subscription',
      key: `${keyOfFrame(site)} ${isReference(source) ? this.idOf(source) : ''}`,
      holder: emitter,
      event,
      visit,
      frames: [site, ...this.takeStack().slice(1)],
      record: new WeakRef(callback),
      callback: new WeakRef(callback),
      source: isReference(source) ? new WeakRef(source) : undefined,
    });
  }

  /** Call it after a collection. `living` are the census's members. */
  find(living: Member[], first: number, last: number): Pile[] {
    const ownListeners = this.listenersOn(living.filter(({ visit }) => visit > first));
    this.pieces = this.pieces.filter(({ record, source }) => {
      const object = record.deref();
      return object && !ownListeners.has(object) && (!source || source.deref());
    });
    const groups = new Map<string, Piece[]>();
    for (const piece of this.pieces) {
      if (piece.visit < first || piece.visit > last || piece.isPassing) continue;
      if (!groups.has(piece.key)) groups.set(piece.key, []);
      groups.get(piece.key)?.push(piece);
    }
    return [...groups.values()]
      .map((pieces) => (pieces[0].kind === 'subscription' ? stillSubscribed(pieces) : pieces))
      .filter((pieces) =>
        isGrowing(
          pieces.map(({ visit }) => visit),
          first,
          last,
        ),
      );
  }

  /** What made the listeners and timers of some visits that `find` saw still in place. */
  originsOfLiving(first: number, last: number): string[] {
    const pieces = this.pieces.filter(({ visit }) => visit >= first && visit <= last);
    return pieces.map(originOf);
  }

  /** A listener on a view that a visit made ends with that view. */
  private listenersOn(members: Member[]): Set<object> {
    const natives = members.flatMap(({ ref }) => nativeOf(ref.deref()) ?? []);
    return new Set(
      natives.flatMap(({ listeners }) => listeners.types.flatMap((type) => listeners.of(type))),
    );
  }

  /** A timeout that renews one which has just run belongs to the visit that began the chain. */
  private followTimeout(piece: Piece, dueAt: number, now: number): void {
    const recent = (this.timeouts.get(piece.key) ?? []).filter(
      (each) => (each.dueAt as number) >= now - RENEWAL_GAP,
    );
    const index = recent.findIndex((each) => (each.dueAt as number) <= now);
    const renewed = index >= 0 ? recent.splice(index, 1)[0] : undefined;
    piece.dueAt = dueAt;
    piece.visit = renewed?.visit ?? piece.visit;
    piece.isPassing = !renewed && dueAt - now < LONG_TIMEOUT;
    this.timeouts.set(piece.key, [...recent, piece]);
  }

  private idOf(source: object): number {
    if (!this.sourceIds.has(source)) this.sourceIds.set(source, ++this.sourceCount);
    return this.sourceIds.get(source) as number;
  }
}
