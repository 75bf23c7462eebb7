// Some apps tell a page that it is done with through an event: the navigation helper fires it, and
// the page's handler cleans up and removes itself. A page that is opened directly gets it too.
import type { AppIndex } from '../../app-index/app-index';
import { creationsOf } from '../../app-index/creations';
import { argumentsOf, type CallPath, contains, stringOf } from '../../app-index/nodes';
import { scriptOf } from '../../app-index/script';
import { firingsOf } from '../../app-index/subscriptions';

/** The event whose listener this call takes off Ti.App, from inside that very listener. */
function eventHeardOnce(index: AppIndex, call: CallPath): string | undefined {
  if (index.nameOf(call.get('callee')) !== 'Ti.App.removeEventListener') return undefined;
  const [event, handler] = argumentsOf(call);
  const declared = handler?.isIdentifier()
    ? handler.scope.getBinding(handler.node.name)
    : undefined;
  return declared && contains(declared.path, call) ? stringOf(event) : undefined;
}

/** The names of those events on Ti.App. */
export function leavingEventsOf(index: AppIndex): string[] {
  const helpers = creationsOf(index).general.filter(({ creator }) => !creator);
  const fired = firingsOf(index)
    .filter(
      ({ call, isOnApp }) => isOnApp && helpers.some(({ file }) => file === scriptOf(call).file),
    )
    .map(({ event }) => event);
  const heardOnce = index
    .scriptsWith('removeEventListener')
    .filter(({ controller }) => controller)
    .flatMap(({ calls }) => calls.map((call) => eventHeardOnce(index, call)));
  return [...new Set(fired)].filter((event) => heardOnce.includes(event));
}
