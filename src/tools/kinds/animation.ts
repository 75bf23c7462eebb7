// An animation repeats, or its callback starts it again.
import { type Kind, ON_CLOSE } from './kind';

export const animation: Kind = {
  id: 'animation',
  recognises: ({ mechanism }) => mechanism === 'animation',
  advice: () => `Stop starting the animation again ${ON_CLOSE}, or give it an end.`,
  repairs: ['stop-animation'],
};
