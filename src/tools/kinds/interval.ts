// An interval runs until it is cleared.
import { type Kind, ON_CLOSE } from './kind';

export const interval: Kind = {
  id: 'interval',
  recognises: ({ mechanism }) => mechanism === 'interval',
  advice: () => `Call clearInterval ${ON_CLOSE}, or start it with ti-anneal's $.setInterval.`,
  repairs: ['clear-timer'],
};
