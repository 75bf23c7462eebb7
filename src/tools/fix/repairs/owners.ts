// The kit disposes a controller when its window closes. One that has no window, such as a row, is
// disposed with its owner. Markup makes a parent the owner by itself, and a script has to say so.
// This follows a controller's creators up to one that has a window, and gives the edits on the way.
import { callGiven, type CallPath, isUnused, methodOf, receiverOf } from '../../app-index/nodes';
import { rootOf } from '../source/markup';
import type { Script } from '../source/script';
import { insertion, RANK, replacement, type Splice } from '../source/splices';
import { canOwn, creatorsOf, isUnseenPage } from './creators';
import { disposeWithFrame, disposeWithOwnFrames, disposeWithWindow } from './frames';
import { disposeInHook } from './hooks';
import { releaseAllPages } from './pages';
import type { Edit, Situation } from './repair';

type Planned = Map<string, Edit[] | undefined>;

function own(script: Script, call: CallPath, { app }: Situation): Splice[] {
  const { file } = script;
  const receiver = receiverOf(call)!;
  const taker = callGiven(call);
  if (receiver.isIdentifier({ name: '$' }) || (taker && methodOf(taker) === 'own')) return [];
  // `$.createController` looks a name up where the controller itself is: in its widget, or the app.
  const home = app.widgetOf(file) ? 'Widget' : 'Alloy';
  if (methodOf(call) === 'createController' && receiver.isIdentifier({ name: home }))
    return [replacement(file, receiver.node.start!, receiver.node.end!, '$')];
  return [
    insertion(file, call.node.start!, '$.own(', RANK.startOfExpression),
    insertion(file, call.node.end!, ')', RANK.endOfExpression),
  ];
}

/** The edits after which what a call creates is disposed: with a window, an owner, or as a page. */
function endingOf(
  script: Script,
  call: CallPath,
  isOwned: boolean,
  situation: Situation,
): Edit[] | undefined {
  const owning = (each: CallPath): Splice[] => (isOwned ? own(script, each, situation) : []);
  return (
    disposeWithFrame(script, call) ??
    releaseAllPages(script, call, situation, { owning }) ??
    (isOwned ? owning(call) : disposeWithWindow(script, call, situation))
  );
}

/**
 * The edits after which the kit will dispose a controller. Nothing, if no edit can bring that
 * about. `planned` has the answers so far, since pages often all create each other.
 */
export function ownersOf(
  controller: string,
  situation: Situation,
  planned: Planned = new Map(),
): Edit[] | undefined {
  if (!planned.has(controller)) {
    // A chain that comes back here needs no further edits.
    planned.set(controller, []);
    planned.set(controller, planOwners(controller, situation, planned));
  }
  return planned.get(controller);
}

function planOwners(
  controller: string,
  situation: Situation,
  planned: Planned,
): Edit[] | undefined {
  const { app, reopened, kit } = situation;
  const inHook = disposeInHook(controller, situation);
  if (inHook) return inHook;

  const root = rootOf(app, controller);
  const ownFrames = app
    .scriptsOf(controller)
    .flatMap((script) =>
      root?.kind === 'view' ? disposeWithOwnFrames(script, root.expression) : [],
    );
  const creators = creatorsOf(controller, situation);
  const chains = creators.flatMap(({ file, calls }) => {
    const parent = app.controllerOf(file);
    // One whose result is dropped shows itself, and may outlast its creator.
    const showsItself = ownFrames.length > 0 && calls.length > 0 && calls.every(isUnused);
    if (showsItself) return [[]];
    const mayOwn = parent && calls.every((call) => canOwn(app, app.script(file), call));
    const above = mayOwn ? ownersOf(parent, situation, planned) : undefined;
    const edits = calls.map((call) => endingOf(app.script(file), call, Boolean(above), situation));
    const isEnded = above !== undefined || (edits.length > 0 && !edits.includes(undefined));
    return isEnded ? [[...edits.flatMap((each) => each ?? []), ...(above ?? [])]] : [];
  });
  if (chains.length + ownFrames.length > 0) return [...new Set([...chains.flat(), ...ownFrames])];
  if (reopened.has(controller)) return undefined;
  // Nothing in the app would dispose such a page, so it is no reason to set the kit up.
  if (kit !== 'preferred' && isUnseenPage(controller, situation)) return undefined;
  return creators.length === 0 || root?.kind === 'window' ? [] : undefined;
}
