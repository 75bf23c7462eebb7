// Receives the marks that the build step puts into the app (src/tools/build/marks). Each mark hands
// over a value on its way into a call, and gets that value back.
import type { Method, Table } from '../../alloy/alloy-runtime';
import type { MarkKind } from '../mark-names';
import { isView } from '../views';
import type { Followed, Ref } from './followed';
import { PrunedList } from './pruned-list';
import type { Screens } from './screens';
import { canRequest, isLive, type Place, type Start } from './starts';

const isFunction = (value: unknown): value is Method => typeof value === 'function';

const isReference = (value: unknown): value is Table =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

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
    if (kind === 'owner') return this.screens.underConstruction();
    if (kind === 'receiver') {
      this.receivers.set(receiver as number, isReference(value) ? this.refOf(value) : undefined);
    } else if (kind === 'view' || kind === 'window') {
      if (isView(value)) this.screens.followView(value, kind === 'window', owner, place);
    } else if (kind === 'request') {
      if (isReference(value) && canRequest(value)) this.start('request', value, owner, place);
    } else {
      const object =
        typeof receiver === 'number' ? this.receivers.get(receiver)?.deref() : receiver;
      this.markArguments(kind, value as unknown[], owner, place, object);
    }
    return value;
  }

  private markArguments(
    kind: MarkKind,
    args: unknown[],
    owner: Followed | undefined,
    place: Place,
    receiver: unknown,
  ): void {
    if (kind === 'timeout' || kind === 'interval') {
      if (isFunction(args[0])) args[0] = this.following(kind, args[0], owner, place);
    } else if (kind === 'animation') {
      if (isView(receiver) && isFunction(args[1]))
        args[1] = this.following(kind, args[1], owner, place);
    } else if (isReference(receiver)) {
      if (kind === 'removal' || kind === 'wideRemoval') this.remove(kind, args, receiver);
      else this.subscribe(kind, args, owner, place, receiver);
    }
  }

  private start(
    kind: Start['kind'],
    held: object,
    owner: Followed | undefined,
    place: Place,
  ): Start {
    const start = { kind, place, held: this.refOf(held), isGuessed: !owner, isEnded: false };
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
    const start = this.start(kind, followed, owner, place);
    return followed;
  }

  private subscribe(
    kind: MarkKind,
    args: unknown[],
    owner: Followed | undefined,
    place: Place,
    receiver: object,
  ): void {
    const isListenTo = kind === 'listenTo' || kind === 'lastingListenTo';
    const source = isListenTo ? args[0] : receiver;
    const handler = args.find(isFunction);
    if (!handler || !isReference(source)) return;
    const start = this.start('listener', handler, owner, place);
    start.subscription = {
      source: this.refOf(source),
      isLasting: kind === 'lastingListener' || kind === 'lastingListenTo',
      listener: isListenTo ? this.refOf(receiver) : undefined,
      keys: args.map(this.keyOf, this),
    };
    let starts = this.subscriptions.get(receiver);
    if (!starts) this.subscriptions.set(receiver, (starts = new PrunedList(isLive)));
    starts.add(start);
  }

  /** Ends each subscription that was made with all the arguments that the removal has. */
  private remove(kind: MarkKind, args: unknown[], receiver: object): void {
    const starts = this.subscriptions.get(receiver);
    if (!starts || (kind === 'removal' && !isFunction(args[1]))) return;
    const given = args.filter((arg) => arg != null).map(this.keyOf, this);
    starts.keep((start) => {
      start.isEnded = given.every((key) => start.subscription!.keys.includes(key));
      return !start.isEnded;
    });
  }

  private keyOf(value: unknown): unknown {
    return isReference(value) ? this.refOf(value) : value;
  }

  private refOf(object: object): Ref {
    let ref = this.refs.get(object);
    if (!ref) this.refs.set(object, (ref = new WeakRef(object)));
    return ref;
  }
}
