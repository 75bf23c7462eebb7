// What a user does about dialogs that are in the way.
import type { HeadlessApp } from '../../driver/headless-app';
import { LONG_WAIT } from './app-controls';

/** A dialog may follow a dialog. */
const MOST_DIALOGS = 10;

/** Returns whether there was one. It is synchronous, so that no waiting function holds a dialog. */
function dismissLast({ device }: HeadlessApp): boolean {
  const showing = device.display.dialogs.at(-1);
  showing?.dialog.dismiss();
  return showing !== undefined;
}

/** Sits out a progress dialog, and dismisses any other, as one must before using the screen. */
export async function clearTheWay(app: HeadlessApp): Promise<void> {
  const { display } = app.device;
  if (display.showsProgress) await app.device.advance(LONG_WAIT, () => !display.showsProgress);
  // One that never ends is passed over, since its reply may be missing only here.
  display.progress = undefined;
  for (let round = 0; round < MOST_DIALOGS && dismissLast(app); round++) await app.settle();
}

/** Without choosing anything in them. */
export function hideDialogs({ device, running }: HeadlessApp): void {
  for (const { dialog } of running ? [...device.display.dialogs] : []) dialog.$hide();
}
