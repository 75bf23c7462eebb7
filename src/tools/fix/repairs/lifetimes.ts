// How the code at some line can learn that its screen has closed.
import type { NodePath } from '@babel/core';
import { deferredBodyAround } from '../../app-index/nodes';
import { Refusal } from '../refusals';
import { rootOf } from '../source/markup';
import type { Script } from '../source/script';
import { windowFromCallers } from './callers';
import { isTabRoot } from './creators';
import { ownersOf } from './owners';
import { closeOf, methodLifetimes } from './plain-owners';
import type { Lifetime, Situation } from './repair';
import { windowsInReach } from './windows';

/** The same windows, listening to their TabGroup too. Nothing, in an app without one. */
function inTabs({ app }: Situation, lifetimes: Lifetime[]): Lifetime[] {
  return lifetimes
    .filter(
      ({ window, isOptional, isReopened }) => app.hasTabs && window && !isOptional && !isReopened,
    )
    .map((lifetime) => ({ ...lifetime, handler: undefined, followsTabGroup: true }));
}

function controllerLifetimes(script: Script, site: NodePath, situation: Situation): Lifetime[] {
  const { app, kit, reopened, lingering } = situation;
  const controller = script.controller!;
  const home = script.paths[0];
  const root = rootOf(app, controller);
  const isReopened = reopened.has(controller);

  const mayUseKit = kit !== 'unavailable' && !lingering.has(controller);
  const owners = mayUseKit ? ownersOf(controller, situation) : undefined;
  const withKit: Lifetime[] = owners ? [{ controller: '$', home, owners }] : [];
  // What a reopened window subscribes to once, it still needs the next time.
  const isNeededAgain = isReopened && (site === home || deferredBodyAround(site) === home);
  const onClose =
    root && root.kind !== 'view' && !isNeededAgain ? [closeOf(script, situation)] : [];
  const byOwner = isReopened ? [] : methodLifetimes(script, situation);
  const ordered = (plain: Lifetime[]): Lifetime[] =>
    kit === 'preferred' && !isReopened ? [...withKit, ...plain] : [...plain, ...withKit];

  const inReach = windowsInReach(script, site, situation);
  if (root?.kind === 'window') {
    // A function of the controller may open another window, which is then the one that leaks.
    const isElsewhere = situation.screens?.includes(controller) === false;
    const inner = inReach.filter((each) => isElsewhere && each.created && each.home !== home);
    const first = isTabRoot(app, controller) ? [...byOwner, ...onClose] : [...onClose, ...byOwner];
    return [...inner, ...ordered([...first, ...inTabs(situation, onClose)])];
  }
  // A controller without a view may make its window in code.
  if (!root) return [...inReach, ...ordered(byOwner)];
  return ordered([...byOwner, ...onClose, ...inReach]);
}

/** The ways for the code at `site` to learn of the close, best first. Throws if there is none. */
export function lifetimesAt(script: Script, site: NodePath, situation: Situation): Lifetime[] {
  const { controller } = script;
  if (controller === undefined || !script.seesController(site)) {
    const inReach = windowsInReach(script, site, situation);
    const handedDown = windowFromCallers(script, site, situation) ?? [];
    const lifetimes = [inReach, handedDown, inTabs(situation, inReach.slice(0, 1))].flat();
    if (lifetimes.length === 0) throw new Refusal('no-window');
    return lifetimes;
  }
  const lifetimes = controllerLifetimes(script, site, situation);
  if (lifetimes.length > 0) return lifetimes;
  if (situation.reopened.has(controller)) throw new Refusal('needed-when-reopened');
  throw new Refusal('no-owner', controller);
}
