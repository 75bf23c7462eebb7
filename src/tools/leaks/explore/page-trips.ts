// The trips of a page without a window. A page is judged as the app really replaces it: leave it,
// come back to a new one, and so on. Nothing is closed by force.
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
  return [...new Map(best?.reverse().map((move) => [move.group, move])).values()]
    .reverse()
    .slice(0, MOST_EXITS);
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

/** One for each way out. `base` has the page's actions. */
export function pageLoops(stop: Stop, base: Trip): Trip[] {
  return waysOut(stop, base.screen).map((exit) => ({
    ...base,
    kind: 'loop',
    approach: stop.place.legs.flat(),
    enter: [...exit.steps, ...wayBack(stop, exit)],
  }));
}
