// setTimeout and its kind, on the virtual clock.
import type { Journal } from '../journal';
import type { Observer } from '../observer';
import { isFunction, type Table } from '../types';
import type { Clock } from './clock';
import type { Realm } from './realm';

interface TimerHost {
  readonly clock: Clock;
  readonly realm: Realm;
  readonly journal: Journal;
  readonly observer: Observer;
}

export function timersOf({ clock, realm, journal, observer }: TimerHost): Table {
  function start(name: string, callback: unknown, delay: unknown, args: unknown[]): number {
    // As in `setTimeout(update(), 100)`, which a device lets pass.
    if (!isFunction(callback)) {
      journal.log('warn', `${name}() needs a function, not ${typeof callback}.`);
      return clock.schedule(() => {}).id;
    }
    const repeats = name === 'setInterval';
    const wait = Math.max(Math.floor(Number(delay)) || 0, 0);
    const timer = clock.schedule(callback, wait, args, repeats);
    const description = `${name} of ${timer.at - clock.now} ms`;
    observer.hold?.(timer, repeats ? 'interval' : 'timeout', description);
    return timer.id;
  }

  const clear = (id: unknown): void => clock.cancel(id);

  return {
    setTimeout: (callback: unknown, delay?: unknown, ...args: unknown[]) =>
      start('setTimeout', callback, delay, args),
    setInterval: (callback: unknown, delay?: unknown, ...args: unknown[]) =>
      start('setInterval', callback, delay, args),
    setImmediate(callback: unknown, ...args: unknown[]): number {
      if (!isFunction(callback))
        throw realm.typeError(`setImmediate() needs a function, not ${typeof callback}.`);
      const timer = clock.schedule(callback, 0, args, false, 'immediate');
      observer.hold?.(timer, 'timeout', 'setImmediate');
      return timer.id;
    },
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,
  };
}
