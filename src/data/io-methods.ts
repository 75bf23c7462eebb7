// `fetch`, `save` and the other I/O methods. Each passes its call on to persistence/, which is in
// another bundle: an app that never makes a request does not load it.
import type { Node } from './node';
import { loadPersistence } from './on-demand';

type Method = (this: Node, ...args: unknown[]) => unknown;
type Methods = { [name: string]: Method };

const hasMadeRequests = (node: Node): boolean => node._state?.io !== undefined;

/** `questions` are the methods whose answer is `false` until the object's first request. */
function passOn(
  group: 'recordIO' | 'collectionIO',
  requests: string[],
  questions: string[],
): Methods {
  const methods: Methods = {};
  for (const name of [...requests, ...questions]) {
    methods[name] = function (...args) {
      if (questions.includes(name) && !hasMadeRequests(this)) return false;
      return (loadPersistence()[group] as unknown as Methods)[name].apply(this, args);
    };
  }
  return methods;
}

export const recordIO = passOn(
  'recordIO',
  ['fetch', 'save', 'destroy'],
  ['hasPendingIO', 'isUnsaved'],
);

export const collectionIO = passOn(
  'collectionIO',
  ['fetch', 'create', 'save', 'destroyAll'],
  ['hasPendingIO'],
);

export function abortReads(node: Node): void {
  if (hasMadeRequests(node)) loadPersistence().abortReads(node);
}
