// A collection, model or emitter that outlives the screen has a function of the screen's.
import { type Kind, ON_CLOSE } from './kind';

export const subscription: Kind = {
  id: 'subscription',
  recognises: ({ mechanism }) => mechanism === 'subscription',
  advice: () =>
    `Unsubscribe this same function ${ON_CLOSE}, or subscribe with ti-anneal's $.listenTo(source, name, handler).`,
  repairs: ['unsubscribe'],
};
