// Ways in which a visit may differ from real use, and so explain a verdict that surprises.
import { looksLike } from '../../app-index/guesses';
import { isFunction } from '../../headless/types';
import { Tab } from '../../headless/ui/navigation';
import type { Window } from '../../headless/ui/window';

export interface Caveat {
  /** The verdict that it casts doubt on. */
  status: 'clean' | 'leaked';
  text: string;
}

export const CLOSED_ITSELF: Caveat = {
  status: 'clean',
  text: 'It closed by itself, so little of it may have run. If it needs a user or data, give it those with setup or args in anneal.config.js.',
};

export interface Closing {
  /** Given only if nothing of the app's had a part in opening it. */
  controller?: object;
  /** It is closed from outside, and not as a user would. */
  isForced: boolean;
  isDirect: boolean;
}

/** What speaks for a screen that is about to be closed. */
export function caveatsOnClosing(
  window: Window,
  { controller = {}, isForced, isDirect }: Closing,
): Caveat[] {
  const { isAndroid } = window.device;
  const members = Object.entries(controller);
  const cleanUp = members.find(
    ([name, value]) => looksLike('cleanUpMethod', name) && isFunction(value),
  );
  const texts: string[] = [];
  if (cleanUp) {
    texts.push(
      `It has a ${cleanUp[0]}(), which a visit does not call. If your navigation does, open screens through that: see open in anneal.config.js.`,
    );
  }
  if (isForced && isDirect && isAndroid && window.handlesBack) {
    texts.push(
      'It was closed with close(), and its Back handler did not run. To leave as a user does, end a scenario with app.back().',
    );
  }
  if (isForced && !isDirect) {
    texts.push('No control was found that closes it, so it was closed with close().');
  }
  if (isAndroid && window.parts().some((part) => part instanceof Tab && !part.visited)) {
    texts.push(
      "On Android the window of a tab that was never selected gets no close event. Clean up on the TabGroup's.",
    );
  }
  if (!isAndroid && window.parts().some((part) => part instanceof Tab)) {
    texts.push(
      "On iOS the windows of a TabGroup's tabs get no close event when it closes. Clean up on the TabGroup's.",
    );
  }
  return texts.map((text) => ({ status: 'leaked', text }));
}
