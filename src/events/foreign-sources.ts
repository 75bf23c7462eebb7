import { admit } from './dispatch';
import {
  type Callback,
  type Connection,
  createSubscription,
  FOREIGN,
  markEnded,
  type Party,
} from './subscription';

type Source = {
  [method: string]: (name: string, callback: Callback, context?: unknown) => unknown;
};

// Backbone comes first because an Alloy controller also has an unrelated `addListener`.
const PROTOCOLS = [
  ['on', 'off', 'trigger'],
  ['addEventListener', 'removeEventListener'],
  ['addListener', 'removeListener'],
  ['on', 'removeListener'],
  ['on', 'off'],
];

// A Backbone source can drop its handlers without telling anyone, so its listeners must not keep it alive.
function hold(source: Source, weakly: boolean): { deref(): Source | undefined } {
  return weakly && typeof WeakRef === 'function' ? new WeakRef(source) : { deref: () => source };
}

function connect(
  held: ReturnType<typeof hold>,
  protocol: string[],
  name: string,
  listener: Party,
  callback: Callback,
  flags: number,
): void {
  const [add, remove] = protocol;
  const call = (method: string): unknown => {
    const source = held.deref();
    // A third argument means something else to Ti proxies and DOM targets.
    return protocol === PROTOCOLS[0]
      ? source?.[method](name, relay, listener)
      : source?.[method](name, relay);
  };
  const connection: Connection = {
    name,
    isTo: (source) => source === held.deref(),
    close: () => void call(remove),
  };
  const subscription = createSubscription(connection, callback, listener, flags | FOREIGN);
  const relay: Callback = (...args) =>
    admit(subscription, listener) ? callback.apply(listener, args) : undefined;
  relay._callback = callback;
  try {
    call(add);
  } catch (error) {
    markEnded(subscription);
    throw error;
  }
}

export function listenToForeign(
  listener: Party,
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
  connect(
    hold(source as Source, protocol === PROTOCOLS[0]),
    protocol,
    name,
    listener,
    callback,
    flags,
  );
}
