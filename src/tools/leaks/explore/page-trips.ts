// The trips of a page without a window. A page is judged as the app really replaces it: leave it,
// come back to a new one, and so on. Nothing is closed by force.
import { distinct } from '../../build/lists';
import type { Trip } from '../run/journey';
import type { Step } from '../use/steps';
import type { Stop } from './app-map';
import type { Move } from './places';

const MOST_EXITS = 3;

/** The best kind that there is: taking the page away, covering it, or a control that it covers. */
function waysOut({ exploration }: Stop, page: string): Move[] {
  const moves = exploration.moves.filter(({ to }) => to && to.screen !== page);
  const inWindow = moves.filter(
    ({ to, closed, opens }) => to?.host !== undefined || (closed.includes(page) && !opens),
  );
  const kinds: ((move: Move) => boolean)[] = [
    ({ closed, isDoubtful }) => closed.includes(page) && !isDoubtful,
    ({ closed }) => closed.includes(page),
    // Covering it counts only if the app never takes it away.
    ({ isDoubtful }) => !isDoubtful,
  ];
  const best = kinds.map((isOfKind) => inWindow.filter(isOfKind)).find(({ length }) => length > 0);
  return distinct(best ?? [], ({ group }) => group).slice(0, MOST_EXITS);
}

/** The steps to the page from where a way out ends, or else from the window's own screen. */
function wayBack(stop: Stop, { to }: Move): Step[] {
  let from = stop.from?.stop;
  while (
    from?.from &&
    from.exploration.sight?.host !== undefined &&
    from.exploration.sight.key !== to?.key
  )
    from = from.from.stop;
  return stop.place.legs.slice(from?.place.legs.length).flat();
}

/**
 * Whether the menu that shows the page is also what takes it away. Its item can then be tapped
 * again while the page is shown, and there is no going back to the page beneath.
 */
function isSwappedByItsMenu({ from }: Stop, exits: Move[], page: string): boolean {
  const menu = from?.move.owner;
  const isOfTheMenu = ({ owner, isBeside, closed }: Move): boolean =>
    owner === menu && isBeside && closed.includes(page);
  return menu !== undefined && exits.some(isOfTheMenu) && exits.every(({ isBeside }) => isBeside);
}

/** One for each way out. `base` has the page's actions. */
export function pageLoops(stop: Stop, base: Trip): Trip[] {
  const { legs } = stop.place;
  const loop: Trip = { ...base, kind: 'loop', approach: legs.flat() };
  const exits = waysOut(stop, base.screen);
  const trips = exits.map((exit) => ({
    ...loop,
    enter: [...exit.steps, ...wayBack(stop, exit)],
    stepsToLeave: exit.steps.length,
  }));
  if (!isSwappedByItsMenu(stop, exits, base.screen)) return trips;
  return [...trips, { ...loop, enter: legs[legs.length - 1], actions: [], isExtra: true }];
}
