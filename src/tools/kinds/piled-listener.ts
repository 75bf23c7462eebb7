// A listener is added again and again. It holds no view, but each one keeps running.
import type { Kind } from './kind';

export const piledListener: Kind = {
  id: 'piled-listener',
  recognises: ({ isPile }) => isPile === true,
  advice: () => 'Remove the earlier listener before adding another, or add it only once.',
  repairs: ['unsubscribe', 'destroy-bindings', 'unregister-receiver', 'run-once'],
};
