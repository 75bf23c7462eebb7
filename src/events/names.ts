import type { Callback } from './subscription';

export const SEPARATOR = /\s+/;

/** Calls `visit` for each event of a name, a space-separated list of names, or an event map. */
export function eachEvent(
  names: unknown,
  callback: unknown,
  visit: (name: string, callback: Callback | undefined) => void,
): void {
  if (names && typeof names === 'object') {
    for (const [key, value] of Object.entries(names)) eachEvent(key, value, visit);
  } else if (typeof names === 'string' && SEPARATOR.test(names)) {
    for (const name of names.split(SEPARATOR)) visit(name, callback as Callback);
  } else {
    visit(names as string, callback as Callback);
  }
}

/** For subscribing: skips missing handlers, and visits none if one of them is not a function. */
export function eachHandler(
  names: unknown,
  callback: unknown,
  visit: (name: string, callback: Callback) => void,
): void {
  eachEvent(names, callback, (name, handler) => {
    if (handler && typeof handler !== 'function')
      throw new TypeError(`The handler of "${name}" must be a function, not a ${typeof handler}.`);
  });
  eachEvent(names, callback, (name, handler) => handler && visit(String(name), handler));
}
