// Markup binds a collection or model that outlives the screen.
import { type Kind, ON_CLOSE } from './kind';

export const binding: Kind = {
  id: 'binding',
  recognises: ({ mechanism }) => mechanism === 'binding',
  advice: () =>
    `Call $.destroy() on this view's controller ${ON_CLOSE}. ti-anneal's install() does so for you.`,
  repairs: ['destroy-bindings'],
};
