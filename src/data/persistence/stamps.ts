// How recent each attribute is, by a logical clock. Stamps only exist while some request is running.
import type { Node } from '../node';
import type { Record } from '../record/record';
import { watchWrites } from '../transaction';

/** Every attribute of a record, or the list of a collection. */
export const WHOLE = 0;

export type Key = string | typeof WHOLE;

type Stamps = WeakMap<Node, Map<Key, number>>;

/** When the app last wrote each attribute. */
export let edited: Stamps = new WeakMap();
/** When storage last had its say on it. */
export let synced: Stamps = new WeakMap();
export let requestCount = 0;
let clock = 0;
let isReplying = false;

export const now = (): number => ++clock;

export const isNewer = (stamps: Stamps, node: Node, key: Key, since: number): boolean =>
  (stamps.get(node)?.get(key) as number) > since;

export function stamp(stamps: Stamps, node: Node, key: Key, time = now()): void {
  if (!isNewer(stamps, node, key, time))
    stamps.set(node, (stamps.get(node) ?? new Map()).set(key, time));
}

/** Stamps the attributes that hold `node`, in each of its owners. */
export function stampOwners(stamps: Stamps, node: Node): void {
  const owner = node._owner as Record | null;
  if (!owner) return;
  owner._schema?.linked.forEach(
    ({ name, read }) => read(owner) === node && stamp(stamps, owner, name),
  );
  stampOwners(stamps, owner);
}

function noteEdit(node: Node, name?: string): void {
  if (isReplying) return;
  stamp(edited, node, name ?? WHOLE);
  stampOwners(edited, node);
}

export function countRequest(step: 1 | -1): void {
  requestCount += step;
  if (!requestCount) [edited, synced] = [new WeakMap(), new WeakMap()];
  watchWrites(requestCount ? noteEdit : null);
}

/** Runs writes that are not the app's edits. */
export function replying<Result>(write: () => Result): Result {
  isReplying = true;
  try {
    return write();
  } finally {
    isReplying = false;
  }
}
