// The line goes through ti-anneal's mixin, but nothing disposes the controller.
import { type Kind, ON_CLOSE } from './kind';

export const undisposedController: Kind = {
  id: 'undisposed-controller',
  recognises: ({ isOwnedByController }) => isOwnedByController === true,
  advice: () =>
    `This lasts as long as the controller does. Call its dispose(), or without ti-anneal its stopListening(), ${ON_CLOSE}.`,
  repairs: ['unsubscribe', 'clear-timer'],
};
