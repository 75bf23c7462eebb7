// Ways in which a visit may differ from real use, and so explain a verdict that surprises.
import { isFunction } from '../../headless/types';
import { Tab } from '../../headless/ui/navigation';
import type { Window } from '../../headless/ui/window';

export interface Caveat {
  /** The verdict that it casts doubt on. */
  status: 'clean' | 'leaked';
  text: string;
}

const NAMED_LIKE_A_CLEAN_UP = /^_?(clean|tearDown|unload|deinit|destruct|release)/i;

export const CLOSED_ITSELF: Caveat = {
  status: 'clean',
  text: 'It closed by itself, so little of it may have run. If it needs a user or data, give it those with setup or args in anneal.config.js.',
};

/** What speaks for a screen that is about to be closed from outside. */
export function caveatsOnClosing(
  controller: object,
  window: Window,
  isOpenedByApp: boolean,
): Caveat[] {
  const cleanUp = Object.entries(controller).find(
    ([name, value]) => NAMED_LIKE_A_CLEAN_UP.test(name) && isFunction(value),
  )?.[0];
  const { isAndroid } = window.device;
  const texts = [
    cleanUp &&
      !isOpenedByApp &&
      `It has a ${cleanUp}(), which a visit does not call. If your navigation does, open screens through that: see open in anneal.config.js.`,
    isAndroid &&
      window.handlesBack &&
      'It was closed with close(), and its Back handler did not run. To leave as a user does, end a scenario with app.back().',
    isAndroid &&
      window.parts().some((part) => part instanceof Tab && !part.visited) &&
      "On Android the window of a tab that was never selected gets no close event. Clean up on the TabGroup's.",
  ];
  return texts.flatMap((text) => (text ? { status: 'leaked', text } : []));
}
