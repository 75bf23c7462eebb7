import type { Method, Table } from '../alloy/alloy-runtime';

export type Undo = () => void;

/** Replaces a method until the function that it returns is called. */
export function wrap(target: object, name: string, wrapperOf: (original: Method) => Method): Undo {
  const table = target as Table;
  const wasOwn = Object.prototype.hasOwnProperty.call(target, name);
  const original = table[name] as Method;
  const wrapper = wrapperOf(original);
  table[name] = wrapper;
  return () => {
    // If the app has wrapped ours meanwhile, both have to stay.
    if (table[name] !== wrapper) return;
    if (wasOwn) table[name] = original;
    else delete table[name];
  };
}
