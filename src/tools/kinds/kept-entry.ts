// A call such as `push`, `set` or `add` puts a part of the screen into something that outlives it.
import { type Kind, ON_CLOSE } from './kind';

export const keptEntry: Kind = {
  id: 'kept-entry',
  recognises: ({ mechanism }) => mechanism === 'call',
  advice: ({ holder }) =>
    `Take it out of ${holder} ${ON_CLOSE}, or keep data there instead of the screen.`,
  repairs: ['take-out'],
};
