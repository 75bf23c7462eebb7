// Makes handlers run that no step of a user would. A leaked handler may wait for a push message,
// a server's event or the next hour, and the proof has to see what it would do then.
import { FIRING_METHODS } from '../../app-index/vocabulary';
import { nativeOf } from '../../headless/proxy/native';
import { type Callback, isFunction, type Table } from '../../headless/types';
import { View } from '../../headless/ui/view';
import type { VirtualDevice } from '../../headless/virtual-device';
import type { Job } from './protocol';

/** Shorter timers run by themselves while the proof waits. */
const LONG_DELAY = 5000;
/** So that a loop such as `while (node.next)` ends. */
const DEEPEST = 5;
/** With these missing, a handler takes its usual branch. */
const ABSENT = /^(_.*|error|err|cancel|cancelled|cancelBubble|bubbles|then|silent)$/;

/** An event that has whatever a handler looks for. As a text it is 'sample', and as a number 1. */
function anything(depth = 0): unknown {
  if (depth === DEEPEST) return 'sample';
  return new Proxy(() => {}, {
    get(_, name) {
      if (name === Symbol.toPrimitive) return (hint: string) => (hint === 'number' ? 1 : 'sample');
      if (name === Symbol.iterator) return () => [anything(depth + 1)].values();
      if (name === 'toJSON' || name === 'toString') return () => 'sample';
      if (name === 'length') return 1;
      return typeof name === 'symbol' || ABSENT.test(name) ? undefined : anything(depth + 1);
    },
    apply: () => anything(depth + 1),
  });
}

function fire(source: Table, name: string): void {
  const native = nativeOf(source);
  if (native) return native.listeners.deliver(name, anything() as Table);
  // Backbone's own events carry the model first.
  const model = Array.isArray(source.models) ? source.models[0] : source.attributes && source;
  const method = FIRING_METHODS.find((each) => isFunction(source[each]));
  if (method) (source[method] as Callback)(name, model ?? anything(), anything(), anything());
}

export class Provoker {
  /** The events of each source, in the order in which they were first listened to. */
  private readonly events = new Map<Table, Set<string>>();
  private readonly longTimers = new Map<unknown, () => void>();

  /** The events that have got a listener in this step. */
  private readonly fresh = new Set<string>();

  constructor(private readonly job: Pick<Job, 'eventNames' | 'ownEvents'>) {}

  noteSubscription(source: unknown, names: unknown): void {
    if (Object(source) !== source || typeof names !== 'string') return;
    const native = nativeOf(source);
    // A screen's own views and controllers get their events from the steps.
    const isOwn = native ? native instanceof View : (source as Table).__iamalloy === true;
    if (isOwn && !this.job.eventNames.includes(names)) return;
    // Of Backbone's several names one is enough, and 'all' hears any.
    const name = native ? names : names.split(' ')[0].replace(/^all$/, 'change');
    const known = this.events.get(source as Table) ?? new Set<string>();
    this.events.set(source as Table, known.add(name));
    this.fresh.add(name);
  }

  /** Keeps track of long timers, by wrapping the functions of the app's global object. */
  watchTimers(global: Table): void {
    const { longTimers } = this;
    const { setTimeout, setInterval, clearTimeout } = global as Record<string, Callback>;
    const clear = (id: unknown): void => {
      longTimers.delete(id);
      clearTimeout(id);
    };
    const watched = (start: Callback): Callback =>
      function (callback, delay, ...args) {
        if (!isFunction(callback) || !(Number(delay) >= LONG_DELAY))
          return start(callback, delay, ...args);
        const run = (): void => {
          if (start === setTimeout) clear(id);
          callback(...args);
        };
        const id = start(run, delay);
        longTimers.set(id, run);
        return id;
      };
    Object.assign(global, {
      setTimeout: watched(setTimeout),
      setInterval: watched(setInterval),
      clearTimeout: clear,
      clearInterval: clear,
    });
  }

  endStep(): void {
    this.fresh.clear();
  }

  /** Fires the events that were listened to in the files under repair, and runs long timers now. */
  provoke(device: VirtualDevice): void {
    const events = [...this.events].flatMap(([source, names]) =>
      [...names]
        .filter((name) => this.fresh.has(name) || !this.job.ownEvents.includes(name))
        .map((name) => ({ source, name })),
    );
    for (const { source, name } of events) device.guard(() => fire(source, name));
    for (const [id, run] of [...this.longTimers]) if (this.longTimers.has(id)) device.guard(run);
  }

  /**
   * Fires the rest of the app's own events, whose handlers may read a variable that is now cleared.
   */
  provokeTheRest(device: VirtualDevice): void {
    const app = device.module('Ti.App');
    const fired = this.events.get(app.proxy as Table);
    const names = app.listeners.types.filter(
      (name) => !fired?.has(name) && name !== 'uncaughtException',
    );
    for (const name of names.sort()) device.guard(() => fire(app.proxy as Table, name));
  }
}
