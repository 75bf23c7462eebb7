// Receives the marks that the build step puts into the app (src/tools/build/marks). Each mark hands
// over a value on its way into a call, and gets that value back.
import type { Method, Table } from '../../alloy/alloy-runtime';
import type { MarkKind } from '../mark-names';
import { isView } from '../views';
import type { Followed, Ref } from './followed';
import { PrunedList } from './pruned-list';
import type { Screens } from './screens';
import { canRequest, isLive, type Place, type Start, type Subscription } from './starts';

const isFunction = (value: unknown): value is Method => typeof value === 'function';

const isReference = (value: unknown): value is Table =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

/** A missing argument of a removal stands for any. */
function hasAll(keys: unknown[], given: unknown[]): boolean {
  for (let index = 0; index < given.length; index++)
    if (given[index] != null && !keys.includes(given[index])) return false;
  return true;
}

/** What the kind of a subscribing call says about it. */
interface Subscribing {
  readonly isListenTo: boolean;
  readonly isLasting: boolean;
}

const SUBSCRIBING = {
  listener: { isListenTo: false, isLasting: false },
  lastingListener: { isListenTo: false, isLasting: true },
  listenTo: { isListenTo: true, isLasting: false },
  lastingListenTo: { isListenTo: true, isLasting: true },
};

// Marks run all the time, and without a JIT `map` and its kind are slow. Hence the plain loops.
export class Marks {
  /** One WeakRef for each object, so that objects can be compared without a look at them. */
  private readonly refs = new WeakMap<object, Ref>();
  /** By the object whose method was called. */
  private readonly subscriptions = new WeakMap<object, PrunedList<Start>>();
  /** The objects of calls whose arguments are being worked out, by the number of their mark. */
  private readonly receivers = new Map<number, Ref | undefined>();

  constructor(private readonly screens: Screens) {}

  /**
   * `owner` is the controller in whose script the mark is. `receiver` is the object of the call, or
   * the number under which an earlier mark left that object.
   */
  mark(
    kind: MarkKind,
    value: unknown,
    owner: Followed | undefined,
    place: Place,
    receiver: unknown,
  ): unknown {
    const args = value as unknown[];
    switch (kind) {
      case 'owner':
        return this.screens.underConstruction();
      case 'receiver':
        this.receivers.set(receiver as number, isReference(value) ? this.refOf(value) : undefined);
        break;
      case 'view':
      case 'window':
        if (isView(value)) this.screens.followView(value, kind === 'window', owner, place);
        break;
      case 'request':
        if (isReference(value) && canRequest(value))
          this.start(kind, new WeakRef(value), owner, place, undefined);
        break;
      case 'timeout':
      case 'interval':
        if (isFunction(args[0])) args[0] = this.following(kind, args[0], owner, place);
        break;
      case 'animation':
        if (isView(this.objectOf(receiver)) && isFunction(args[1]))
          args[1] = this.following(kind, args[1], owner, place);
        break;
      case 'removal':
        if (isFunction(args[1])) this.remove(args, this.objectOf(receiver));
        break;
      case 'wideRemoval':
        this.remove(args, this.objectOf(receiver));
        break;
      default:
        this.subscribe(SUBSCRIBING[kind], args, owner, place, this.objectOf(receiver));
    }
    return value;
  }

  private objectOf(receiver: unknown): object | undefined {
    if (typeof receiver === 'number') return this.receivers.get(receiver)?.deref();
    return isReference(receiver) ? receiver : undefined;
  }

  private start(
    kind: Start['kind'],
    held: Ref,
    owner: Followed | undefined,
    place: Place,
    subscription: Subscription | undefined,
  ): Start {
    const start = { kind, place, held, isGuessed: !owner, isEnded: false, subscription };
    (owner ?? this.screens.current()).addStart(start);
    return start;
  }

  /**
   * Gives a function to hand over in place of `callback`. Only the platform holds that function, so
   * it is collected once its timer is cleared, in whatever way the app does that.
   */
  private following(
    kind: Start['kind'],
    callback: Method,
    owner: Followed | undefined,
    place: Place,
  ): Method {
    const { screens } = this;
    const starter = owner ?? screens.current();
    function followed(this: unknown, ...args: unknown[]): unknown {
      start.isEnded = kind !== 'interval';
      return screens.runFor(starter, callback, this, args);
    }
    const start = this.start(kind, new WeakRef(followed), owner, place, undefined);
    return followed;
  }

  private subscribe(
    { isListenTo, isLasting }: Subscribing,
    args: unknown[],
    owner: Followed | undefined,
    place: Place,
    receiver: object | undefined,
  ): void {
    const source = isListenTo ? args[0] : receiver;
    let handlerAt = 0;
    while (handlerAt < args.length && !isFunction(args[handlerAt])) handlerAt++;
    if (handlerAt === args.length || !receiver || !isReference(source)) return;
    const keys = this.keysOf(args);
    const start = this.start('listener', keys[handlerAt] as Ref, owner, place, {
      source: this.refOf(source),
      isLasting,
      listener: isListenTo ? this.refOf(receiver) : undefined,
      keys,
    });
    let starts = this.subscriptions.get(receiver);
    if (!starts) this.subscriptions.set(receiver, (starts = new PrunedList(isLive)));
    starts.add(start);
  }

  /** Ends each subscription that was made with all the arguments that the removal has. */
  private remove(args: unknown[], receiver: object | undefined): void {
    const starts = receiver && this.subscriptions.get(receiver);
    if (!starts) return;
    const given = this.keysOf(args);
    starts.keep((start) => {
      start.isEnded = hasAll(start.subscription!.keys, given);
      return !start.isEnded;
    });
  }

  /** The arguments, with each object as its WeakRef. */
  private keysOf(args: unknown[]): unknown[] {
    const keys = args.slice();
    for (let index = 0; index < keys.length; index++)
      if (isReference(keys[index])) keys[index] = this.refOf(keys[index] as object);
    return keys;
  }

  private refOf(object: object): Ref {
    let ref = this.refs.get(object);
    if (!ref) this.refs.set(object, (ref = new WeakRef(object)));
    return ref;
  }
}
