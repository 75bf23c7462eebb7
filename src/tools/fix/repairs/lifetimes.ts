// How the code at some line can learn that its screen has closed.
import type { NodePath } from '@babel/core';
import { rootOf } from '../source/markup';
import { deferredBodyAround } from '../../app-index/nodes';
import type { Script } from '../source/script';
import { windowFromCallers } from './callers';
import { ownersOf } from './owners';
import { type Lifetime, type Situation, Unrepairable } from './repair';
import { windowsInReach } from './windows';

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
    : [
        ...windowsInReach(script, site, situation),
        windowFromCallers(script, site, situation) ?? [],
      ].flat();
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
