// A Ti object that outlives the screen, such as Ti.App, has a listener of the screen's.
import { type Kind, ON_CLOSE } from './kind';

export const listener: Kind = {
  id: 'listener',
  recognises: ({ mechanism }) => mechanism === 'listener',
  advice: () =>
    `Call removeEventListener with this same function ${ON_CLOSE}, or subscribe with ti-anneal's $.listenTo(source, name, handler).`,
  repairs: ['unsubscribe'],
};
