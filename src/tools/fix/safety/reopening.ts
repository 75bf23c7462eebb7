// The controllers whose windows the app may open again after closing them. What such a controller
// has set up once, it still needs. A run shows some of them; the source shows those it did not reach.
import type { NodePath } from '@babel/core';
import { isOutOfReach } from '../../app-index/conditions';
import { type Creation, creationsOf } from '../../app-index/creations';
import { usesOfFunction, usesOfValue } from '../../app-index/flows';
import { looksLike } from '../../app-index/guesses';
import {
  bodyAround,
  callGiven,
  callOn,
  deferredBodyAround,
  isEmptyValue,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import { placeAt, referencesTo } from '../../app-index/references';
import { isSubscribing } from '../../app-index/timing';
import type { AppSource } from '../source/app-source';
import { rootOf } from '../source/markup';
import { followsWrite, isSpelledAlike } from './readers';

/** Where a new controller, or its view, is stored. It looks through `cache || create()`. */
function keeperOf(path: NodePath): NodePath | undefined {
  const viewTaken = viewTakenFrom(path);
  if (viewTaken) return keeperOf(viewTaken);
  return path.parentPath!.isLogicalExpression() ? keeperOf(path.parentPath) : storeOf(path);
}

/** The `getView()` that is called on a controller. */
export function viewTakenFrom(controller: NodePath): NodePath | undefined {
  const call = callOn(controller);
  return call && methodOf(call) === 'getView' ? call : undefined;
}

/** Whether a value is only made if the place where it is stored is empty, and stays there. */
export function isCreatedOnce(app: AppSource, value: NodePath, store: NodePath): boolean {
  const assignment = store.parentPath!;
  const place = placeAt(app, store);
  if (!place || !assignment.isAssignmentExpression()) return false;
  const isEmptied = referencesTo(app, place).some(
    ({ isWrite, path, value: given }) =>
      isWrite &&
      path!.key !== 'id' &&
      (!given || isEmptyValue(given)) &&
      bodyAround(path!).isFunction() &&
      isSpelledAlike(app, path!, store),
  );
  const whenFilled = (each: NodePath): { value: object } | undefined =>
    isSpelledAlike(app, each, store) ? { value: {} } : undefined;
  return !isEmptied && (assignment.node.operator !== '=' || isOutOfReach(value, whenFilled));
}

/** The reads by which other functions get a stored value, also after it has been stored again. */
function laterReadsOf(app: AppSource, store: NodePath, seen = new Set<NodePath>()): NodePath[] {
  const place = placeAt(app, store);
  if (!place || seen.has(store)) return [];
  seen.add(store);
  const references = referencesTo(app, place);
  const writes = references.filter(({ isWrite }) => isWrite);
  return references.flatMap(({ isWrite, path }) => {
    const isSure = path && (place.kind !== 'property' || app.nameOf(path) === app.nameOf(store));
    if (isWrite || !isSure) return [];
    const isLater = deferredBodyAround(path) !== deferredBodyAround(store);
    if (isLater) return followsWrite(path, writes) ? [] : path;
    const next = keeperOf(path);
    return next ? laterReadsOf(app, next, seen) : [];
  });
}

/** The expressions at which a controller, or its window, is opened. */
export function openingsOf(app: AppSource, value: NodePath, isView: boolean): NodePath[] {
  return usesOfValue(app, value).flatMap(({ path }) => {
    if (!path) return [];
    const viewTaken = isView ? undefined : viewTakenFrom(path);
    if (viewTaken) return openingsOf(app, viewTaken, true);
    const [own, given] = [callOn(path), callGiven(path)].map((call) =>
      call ? methodOf(call) : '',
    );
    const opensItself = isView ? own === 'open' : looksLike('showingMethod', own);
    return opensItself || looksLike('showingMethod', given) ? path : [];
  });
}

function isOpenedLater(app: AppSource, value: NodePath, isView: boolean): boolean {
  const store = keeperOf(value);
  const isViewKept = isView || viewTakenFrom(value) !== undefined;
  const reads = store ? laterReadsOf(app, store) : [];
  return reads.some((read) => openingsOf(app, read, isViewKept).length > 0);
}

/** The calls that create a controller which the app keeps, to open its window any number of times. */
export function keptCreations(app: AppSource): Creation[] {
  return creationsOf(app).all.filter(({ call, controller }) => {
    const store = call && keeperOf(call);
    if (!store || (controller && rootOf(app, controller)?.kind !== 'window')) return false;
    return isCreatedOnce(app, call, store) || isOpenedLater(app, call, false);
  });
}

const isShared = (name = ''): boolean => /^(Ti|Alloy)\./.test(name);

/** Whether the function around some code can be called without its controller. */
function isWithinAllReach(app: AppSource, code: NodePath, seen = new Set<NodePath>()): boolean {
  const fn = bodyAround(code);
  if (!fn.isFunction() || seen.has(fn)) return false;
  seen.add(fn);
  return usesOfFunction(app, fn).some(({ path }) => {
    // A method of the controller needs the controller, which `keptCreations` follows.
    if (path?.key === 'callee' && path.isIdentifier()) return isWithinAllReach(app, path, seen);
    if (path?.key === 'callee') return /^Alloy\.Globals\.\w+$/.test(app.nameOf(path) ?? '');
    const call = path && callGiven(path);
    const source = call && isSubscribing(call) ? receiverOf(call) : undefined;
    return source !== undefined && isShared(app.nameOf(source));
  });
}

/** Whether a controller hands out its window, or a way to open it, as in `Alloy.Globals.mask = $`. */
function reopensItself(app: AppSource, controller: string): boolean {
  const root = rootOf(app, controller);
  if (root?.kind !== 'window') return false;
  return app.parsedScriptsOf(controller).some((script) =>
    script.named('$').some((own) => {
      const member = own.key === 'object' ? own.parentPath! : undefined;
      const isRoot = member && [`$.${root.id}`, root.expression].includes(script.textOf(member));
      const window = isRoot ? member : viewTakenFrom(own);
      if (!window) return !member && isOpenedLater(app, own, false);
      const store = keeperOf(window);
      if (
        store &&
        !store.scope.getBinding(script.textOf(store)) &&
        isOpenedLater(app, window, true)
      )
        return true;
      return openingsOf(app, window, true).some(
        (opening) => bodyAround(opening) === bodyAround(window) && isWithinAllReach(app, opening),
      );
    }),
  );
}

export function reopenedControllers(app: AppSource): string[] {
  return [
    ...keptCreations(app).flatMap(({ controller }) => controller ?? []),
    ...app.controllers.filter((controller) => reopensItself(app, controller)),
  ];
}
