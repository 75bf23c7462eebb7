// `listenTo` on a source that keeps its own listeners. The source gets a relay function, and the
// listener gets an ordinary subscription whose Connection knows how to take the relay off again.
import { admit } from './dispatch';
import { drop, subscribe } from './hub';
import { type Callback, type Connection, type EventObject, FOREIGN } from './subscription';

type Source = {
  [method: string]: (name: string, callback: Callback, context?: unknown) => unknown;
};

const BACKBONE = ['on', 'off', 'trigger'];

// The methods that add and remove a listener, and any more that the source has to have.
// Backbone comes first because an Alloy controller also has an unrelated `addListener`.
const PROTOCOLS = [
  BACKBONE,
  ['addEventListener', 'removeEventListener'],
  ['addListener', 'removeListener'],
  ['on', 'removeListener'],
  ['on', 'off'],
];

// A Backbone source can drop its handlers without telling anyone, so its listeners must not keep
// it alive.
function hold(source: Source, weakly: boolean): { deref(): Source | undefined } {
  return weakly && typeof WeakRef === 'function' ? new WeakRef(source) : { deref: () => source };
}

function connect(
  held: ReturnType<typeof hold>,
  protocol: string[],
  name: string,
  listener: EventObject,
  callback: Callback,
  flags: number,
): void {
  const [add, remove] = protocol;
  const call = (method: string): unknown => {
    const source = held.deref();
    // A third argument means something else to Ti proxies and DOM targets.
    return protocol === BACKBONE
      ? source?.[method](name, relay, listener)
      : source?.[method](name, relay);
  };
  const connection: Connection = {
    name,
    isTo: (source) => source === held.deref(),
    close: () => void call(remove),
  };
  const subscription = subscribe(connection, callback, listener, flags | FOREIGN);
  const relay: Callback = (...args) =>
    admit(subscription, listener) ? callback.apply(listener, args) : undefined;
  relay._callback = callback;
  try {
    call(add);
  } catch (error) {
    drop(subscription);
    throw error;
  }
}

export function listenToForeign(
  listener: EventObject,
  source: object,
  name: string,
  callback: Callback,
  flags: number,
): void {
  const protocol = PROTOCOLS.find((methods) =>
    methods.every((method) => typeof (source as Source)[method] === 'function'),
  );
  if (!protocol)
    throw new TypeError(
      `Cannot listen to "${name}": the source has neither on/off nor addEventListener/removeEventListener.`,
    );
  connect(hold(source as Source, protocol === BACKBONE), protocol, name, listener, callback, flags);
}
