// How the code at some line can learn that its screen has closed.
import type { NodePath } from '@babel/core';
import { rootOf } from '../source/markup';
import {
  argumentsOf,
  bodyAround,
  contains,
  deferredBodyAround,
  isCall,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../source/nodes';
import type { Script } from '../source/script';
import { ownersOf } from './owners';
import { type Lifetime, type Situation, Unrepairable } from './repair';

const CREATES_A_WINDOW = /^create\w*(Window|TabGroup)$/;
const NAMED_LIKE_A_WINDOW = /^_?(win|window|\w+Win(dow)?)$/;

/** The variables and properties that hold a window, where the script shows that they do. */
function windowsIn(script: Script): NodePath[] {
  const created = script.calls
    .filter((call) => CREATES_A_WINDOW.test(methodOf(call)))
    .flatMap((call) => storeOf(call) ?? []);
  const listenedTo = script.calls
    .filter((call) => methodOf(call) === 'addEventListener')
    .filter((call) => /^(open|close|androidback)$/.test(stringOf(argumentsOf(call)[0]) ?? ''))
    .flatMap((call) => receiverOf(call) ?? []);
  const named = script.paths.filter(
    (path) => path.isIdentifier() && NAMED_LIKE_A_WINDOW.test(path.node.name),
  );
  const declarations = [...listenedTo, ...named].flatMap((path) => {
    const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
    return binding?.identifier === path.node || (binding && listenedTo.includes(path)) ? path : [];
  });
  return [...created, ...declarations];
}

/** The windows that the code at `site` can name, nearest first. */
function windowsInReach(script: Script, site: NodePath, { facts }: Situation): Lifetime[] {
  const isReopened = facts.reopenedFiles.includes(script.file);
  const found = windowsIn(script).flatMap((window) => {
    const expression = script.textOf(window).replace(/\??:.*/s, '');
    const [name] = expression.split('.');
    const binding = window.scope.getBinding(name);
    const declared = window.isIdentifier() && binding ? binding.scope.path : bodyAround(window);
    const isSameThis = name !== 'this' || bodyAround(site) === bodyAround(window);
    if (site.scope.getBinding(name) !== binding || !contains(declared, site) || !isSameThis)
      return [];

    const [value] = script
      .valuesOf(window)
      .filter((each) => isCall(each) || each.isNewExpression());
    const created = value?.getStatementParent() ?? undefined;
    const home = created && contains(bodyAround(created), site) ? bodyAround(created) : declared;
    if (!home.isFunction() && !home.isProgram()) return [];
    const repeats = isReopened && deferredBodyAround(site) !== home;
    return { window: expression, created, home, isReopened: repeats, owners: [] };
  });
  const distinct = found.filter(
    (each, index) => found.findIndex(({ window }) => window === each.window) === index,
  );
  return distinct.sort((a, b) => b.home.node.start! - a.home.node.start!);
}

function controllerLifetimes(script: Script, site: NodePath, situation: Situation): Lifetime[] {
  const { app, kit, reopened, lingering } = situation;
  const controller = script.controller!;
  const home = script.paths[0];
  const root = rootOf(app, controller);
  const isReopened = reopened.has(controller);

  const withKit: Lifetime[] = [];
  if (kit !== 'unavailable' && !lingering.has(controller)) {
    const owners = ownersOf(controller, situation);
    if (owners) withKit.push({ controller: '$', home, owners });
  }
  // What a reopened window subscribes to once, it still needs the next time.
  const isNeededAgain = isReopened && (site === home || deferredBodyAround(site) === home);
  const onClose: Lifetime[] = [];
  if (root && root.kind !== 'view' && !isNeededAgain)
    onClose.push({ window: root.expression, home, isReopened, owners: [] });

  if (root?.kind === 'window')
    return kit === 'preferred' && !isReopened ? [...withKit, ...onClose] : [...onClose, ...withKit];
  // A controller without a view may make its window in code.
  const inReach = windowsInReach(script, site, situation);
  return root ? [...withKit, ...onClose, ...inReach] : [...inReach, ...withKit];
}

/** The ways for the code at `site` to learn of the close, best first. Throws if there is none. */
export function lifetimesAt(script: Script, site: NodePath, situation: Situation): Lifetime[] {
  const { controller } = script;
  const isInController = script.seesController(site);
  const lifetimes = isInController
    ? controllerLifetimes(script, site, situation)
    : windowsInReach(script, site, situation);
  if (lifetimes.length > 0) return lifetimes;

  if (!isInController) {
    throw new Unrepairable(
      'No window is in reach of this line, so it cannot tell when the screen closes.',
    );
  }
  if (situation.reopened.has(controller!)) {
    throw new Unrepairable(
      'The app opens this window again, and still needs what this line sets up.',
      "Set it up in the window's open handler, and undo it in its close handler.",
    );
  }
  throw new Unrepairable(
    `"${controller}" has no window of its own, and no controller can own it.`,
    'Export a function that undoes this line, and call it where the view is taken off the screen.',
  );
}
