// A window that is still open refers to the closed screen.
import type { Kind } from './kind';

export const openWindow: Kind = {
  id: 'open-window',
  recognises: ({ mechanism }) => mechanism === 'window',
  advice: () => 'Close this window together with the screen that opened it.',
  repairs: [],
};
