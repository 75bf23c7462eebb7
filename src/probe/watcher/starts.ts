// A start is one run of a marked line: a listener, timer, animation or request that began there.
// This file knows whether one is still live.
import type { Table } from '../../alloy/alloy-runtime';
import { hasDropped } from '../subscriptions';
import type { LeakLine } from './types';

export type Place = Omit<LeakLine, 'kind'>;

export interface Start {
  readonly kind: LeakLine['kind'];
  readonly place: Place;
  /** The callback, or the object that made the request. Once that is collected, the start is over. */
  readonly held: WeakRef<object>;
  /** A library started it, so which screen it was for is a guess. */
  readonly isGuessed: boolean;
  isEnded: boolean;
  readonly subscription: Subscription | undefined;
}

export interface Subscription {
  readonly source: WeakRef<object>;
  /** The source lives as long as the app. */
  readonly isLasting: boolean;
  /** Whose `listenTo` it was. */
  readonly listener?: WeakRef<object>;
  /** The call's arguments, to compare with those of a removal. An object is there as its WeakRef. */
  readonly keys: unknown[];
}

const HTTP_CLIENT = 'Ti.Network.HTTPClient';
const DONE = 4;

export function canRequest(value: Table): boolean {
  return value.apiName === HTTP_CLIENT || typeof value.hasPendingIO === 'function';
}

function isWaiting(requester: Table): boolean {
  if (requester.apiName !== HTTP_CLIENT) return (requester.hasPendingIO as () => boolean)();
  const state = requester.readyState as number;
  return state > 0 && state < DONE;
}

function isSubscribed({ source, listener }: Subscription, handler: object): boolean {
  const emitter = source.deref();
  if (!emitter) return false;
  if (!listener) return !hasDropped(emitter, handler);
  const scope = listener.deref() as Table | undefined;
  return scope !== undefined && scope.disposed !== true;
}

export function isLive({ kind, held, isEnded, subscription }: Start): boolean {
  const target = isEnded ? undefined : held.deref();
  if (!target) return false;
  if (subscription) return isSubscribed(subscription, target);
  return kind !== 'request' || isWaiting(target as Table);
}

/** On iOS, a client that has finished stays in memory if one of its callbacks refers to it. */
export function isFinishedClient({ kind, held }: Start): boolean {
  return kind === 'request' && (held.deref() as Table | undefined)?.apiName === HTTP_CLIENT;
}
