// Who last had a say on each attribute: the app, by an edit, or storage, by a reply.
//
// Time is a counter. A request notes the time at which it began, and its reply then leaves alone
// whatever has a later stamp. Requests that overlap share one timeline. It is dropped when the last
// of them ends, so writes pay for stamps only while some request is running.
import { watchWrites } from '../internals';
import type { Node } from '../node';
import type { Record } from '../record/record';

/** Every attribute of a record, or the list of a collection. */
export const WHOLE = 0;

export type Key = string | typeof WHOLE;

let clock = 0;

export const now = (): number => ++clock;

/** The latest time for each key of each object. */
export class Stamps {
  private readonly times = new WeakMap<Node, Map<Key, number>>();

  has(node: Node): boolean {
    return this.times.has(node);
  }

  isAfter(node: Node, key: Key, time: number): boolean {
    return (this.times.get(node)?.get(key) ?? 0) > time;
  }

  isAnyAfter(node: Node, time: number): boolean {
    const times = this.times.get(node);
    return !!times && [...times.values()].some((each) => each > time);
  }

  stamp(node: Node, key: Key, time = now()): void {
    if (this.isAfter(node, key, time)) return;
    const times = this.times.get(node) ?? new Map<Key, number>();
    this.times.set(node, times.set(key, time));
  }

  /** Stamps the attributes that hold `node`, in each of its owners. */
  stampOwners(node: Node): void {
    const owner = node._owner as Record | null;
    if (!owner) return;
    for (const { name, read } of owner._schema?.linked ?? [])
      if (read(owner) === node) this.stamp(owner, name);
    this.stampOwners(owner);
  }
}

export class Timeline {
  private static current?: Timeline;

  /** When the app last wrote each attribute. */
  readonly edited = new Stamps();
  /** When storage last confirmed or changed it. */
  readonly synced = new Stamps();
  private requestCount = 0;
  private isApplyingReply = false;

  /** The timeline of the requests that are running. Each `join` needs its `leave`. */
  static join(): Timeline {
    const timeline = Timeline.current ?? new Timeline();
    Timeline.current = timeline;
    if (timeline.requestCount === 0) watchWrites((node, name) => timeline.noteEdit(node, name));
    timeline.requestCount++;
    return timeline;
  }

  leave(): void {
    this.requestCount--;
    if (this.requestCount > 0) return;
    Timeline.current = undefined;
    watchWrites(null);
  }

  /** Whether more than one request is running. A lone reply need not stamp what it brings. */
  get isShared(): boolean {
    return this.requestCount > 1;
  }

  /** Runs writes that are not the app's edits. */
  asReply<Result>(write: () => Result): Result {
    const wasApplyingReply = this.isApplyingReply;
    this.isApplyingReply = true;
    try {
      return write();
    } finally {
      this.isApplyingReply = wasApplyingReply;
    }
  }

  private noteEdit(node: Node, name?: string): void {
    if (this.isApplyingReply) return;
    this.edited.stamp(node, name ?? WHOLE);
    this.edited.stampOwners(node);
  }
}
