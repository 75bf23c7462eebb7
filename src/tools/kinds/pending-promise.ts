// A promise that never settles holds the functions that wait for it.
import type { Kind } from './kind';

export const pendingPromise: Kind = {
  id: 'pending-promise',
  recognises: ({ mechanism }) => mechanism === 'promise',
  advice: () =>
    "Make sure that the promise settles, or wait for it through ti-anneal's $.guard(promise).",
  repairs: ['guard-promise'],
};
