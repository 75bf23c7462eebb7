// The kit disposes a controller when its window closes. One that has no window, such as a row, is
// disposed with its owner. Markup makes a parent the owner by itself, and a script has to say so.
// This follows a controller's creators up to one that has a window, and gives the edits on the way.
import { rootOf } from '../source/markup';
import { type CallPath, isUnused, methodOf, receiverOf, storeOf } from '../../app-index/nodes';
import type { Script } from '../source/script';
import { insertion, RANK, replacement, type Splice } from '../source/splices';
import { creationsIn, isCreation } from './creations';
import { disposeWithFrame, disposeWithOwnFrames, disposeWithWindow } from './frames';
import { disposeInHook } from './hooks';
import { releasePages, rivalsOf } from './pages';
import type { Situation } from './repair';

interface Creator {
  file: string;
  /** None for a tag in markup. */
  calls: CallPath[];
}

function own(script: Script, call: CallPath, { app }: Situation): Splice[] {
  const { file } = script;
  const receiver = receiverOf(call)!;
  const isOwned =
    script.textOf(receiver) === '$' || script.textOf(call.parentPath).startsWith('$.own(');
  if (isOwned) return [];
  // `$.createController` looks a name up where the controller itself is: in its widget, or the app.
  const home = app.widgetOf(file) ? 'Widget' : 'Alloy';
  if (methodOf(call) === 'createController' && script.textOf(receiver) === home)
    return [replacement(file, receiver.node.start!, receiver.node.end!, '$')];
  return [
    insertion(file, call.node.start!, '$.own(', RANK.startOfExpression),
    insertion(file, call.node.end!, ')', RANK.endOfExpression),
  ];
}

/** A child that is kept in a global is meant to outlive the controller that made it. */
function canOwn(script: Script, call: CallPath): boolean {
  const store = storeOf(call);
  const isGlobal = store !== undefined && /^(Alloy|Widget|global)\./.test(script.textOf(store));
  return script.seesController(call) && !isGlobal;
}

/** The edits after which what a call creates is disposed: with a window, an owner, or as a page. */
function endingOf(
  script: Script,
  call: CallPath,
  isOwned: boolean,
  situation: Situation,
): Splice[] | undefined {
  const framed = disposeWithFrame(script, call);
  if (framed) return framed;

  const { creations } = situation.facts;
  const owning = (each: CallPath): Splice[] => (isOwned ? own(script, each, situation) : []);
  const asPage = (each: CallPath): Splice[] | undefined =>
    releasePages(script, each, creations, owning(each));
  const page = asPage(call);
  if (page)
    return [...page, ...rivalsOf(script, call, creations).flatMap((each) => asPage(each) ?? [])];
  return isOwned ? owning(call) : disposeWithWindow(script, call, situation);
}

/** Where the app created a controller that no closing window would dispose. */
function creatorsOf(controller: string, situation: Situation): Creator[] {
  const { app, facts, reopened } = situation;
  const hasWindow = rootOf(app, controller)?.kind === 'window';
  const seen = facts.creations.filter((creation) => creation.controller === controller);
  const endsByItself = hasWindow && !reopened.has(controller);
  if (seen.length === 0 && !endsByItself) {
    return creationsIn(app)
      .filter((creation) => creation.controller === controller)
      .map(({ script, call }) => ({ file: script.file, calls: [call] }));
  }
  return seen
    .filter(({ wasOpened }) => !endsByItself || !wasOpened)
    .filter(({ file }) => !file.includes('node_modules/'))
    .map(({ file, line }) => {
      if (file.endsWith('.xml')) return { file, calls: [] };
      const script = app.script(file);
      const calls = script.atLine(line, script.calls.filter(isCreation));
      // A window that was never opened here may be on another day, after its creator has closed.
      const mayOpenLater =
        endsByItself && /\bopen(Window)?\(/.test(script.text.slice(calls[0]?.node.end ?? 0));
      return { file: mayOpenLater ? '' : file, calls: mayOpenLater ? [] : calls };
    });
}

/**
 * The edits after which the kit will dispose a controller. Nothing, if no edit can bring that
 * about.
 */
export function ownersOf(
  controller: string,
  situation: Situation,
  below: string[] = [],
): Splice[] | undefined {
  if (below.includes(controller)) return [];
  const { app, reopened } = situation;
  const inHook = isUnseenPage(controller, situation) && disposeInHook(controller, situation);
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
    const mayOwn = parent && calls.every((call) => canOwn(app.script(file), call));
    const above = mayOwn ? ownersOf(parent, situation, [...below, controller]) : undefined;
    const edits = calls.map((call) => endingOf(app.script(file), call, Boolean(above), situation));
    const isEnded = above !== undefined || (edits.length > 0 && !edits.includes(undefined));
    return isEnded ? [[...edits.flatMap((each) => each ?? []), ...(above ?? [])]] : [];
  });
  if (chains.length + ownFrames.length > 0) return [...chains.flat(), ...ownFrames];
  if (reopened.has(controller)) return undefined;
  return creators.length === 0 || root?.kind === 'window' ? [] : undefined;
}

/** Whether a controller has no window, and no run has seen the app create it. */
export function isUnseenPage(controller: string, { app, facts }: Situation): boolean {
  const isSeen = facts.creations.some((creation) => creation.controller === controller);
  return !isSeen && controller !== 'index' && rootOf(app, controller)?.kind === 'view';
}
