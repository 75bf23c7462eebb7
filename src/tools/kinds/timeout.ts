// A timeout renews itself, or is still far off.
import { type Kind, ON_CLOSE } from './kind';

export const timeout: Kind = {
  id: 'timeout',
  recognises: ({ mechanism }) => mechanism === 'timeout',
  advice: () => `Call clearTimeout ${ON_CLOSE}, or start it with ti-anneal's $.setTimeout.`,
  repairs: ['clear-timer'],
};
