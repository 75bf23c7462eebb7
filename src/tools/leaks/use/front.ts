// The window that a user is looking at. That is not always the newest: an app may open a side menu
// beyond the edge of the screen, and slide it in later.
import { SCREEN } from '../../headless/platforms';
import type { Display } from '../../headless/ui/display';
import { lengthOf } from '../../headless/ui/view';
import type { Window } from '../../headless/ui/window';

function isOutOfSight({ stored }: Window): boolean {
  const width = lengthOf(stored.width) || SCREEN.width;
  const isBeyondAnEdge = (side: unknown): boolean => lengthOf(side) + width <= 0;
  return stored.visible === false || isBeyondAnEdge(stored.left) || isBeyondAnEdge(stored.right);
}

/** The front window, after the containers around it. */
export function frontPathOf(display: Display): Window[] {
  const inSight = display.windowsIn().filter((window) => !isOutOfSight(window));
  const path: Window[] = [];
  for (let window = inSight.at(-1); window; window = window.frontPart()) path.push(window);
  return path.length > 0 ? path : display.frontPath;
}
