// A navigation helper often makes a window for a controller that has none, and puts its view in it.
// That controller is then disposed with that window, however long the helper's own screen lasts.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import { viewTakenFrom } from '../safety/reopening';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK, replacement, type Splice } from '../source/splices';
import { windowFromCallers } from './callers';
import { namesFor } from './names';
import type { Edit, Situation } from './repair';
import { createsWindow, ownWindowAt } from './windows';

/** The calls of `add` with which a function puts a view into a window of its own making. */
function framingsIn(script: Script): CallPath[] {
  return script.calls.filter((call) => {
    const window = receiverOf(call);
    if (methodOf(call) !== 'add' || !window?.isIdentifier() || !argumentsOf(call)[0]) return false;
    const isMadeHere = (value: NodePath): boolean =>
      createsWindow(value) && bodyAround(value) === bodyAround(call);
    return script.valuesOf(window).some(isMadeHere);
  });
}

/** The one of those that is given the view of a new controller. */
export function addingOf(script: Script, creation: CallPath): CallPath | undefined {
  const body = bodyAround(creation);
  if (!body.isFunction()) return undefined;
  const store = storeOf(viewTakenFrom(creation) ?? creation);
  // A page that is kept outside the function may get another frame later.
  const binding = store?.isIdentifier() ? store.scope.getBinding(store.node.name) : undefined;
  const name = binding && contains(body, binding.path) ? binding.identifier.name : undefined;
  const isPage = (view: NodePath): boolean =>
    contains(view, creation) || script.textOf(view).split('.')[0] === name;
  return framingsIn(script).find((call) => {
    const isLater = bodyAround(call) === body && call.node.end! > creation.node.end!;
    return isLater && isPage(argumentsOf(call)[0]);
  });
}

/** A copy of code with a function inside would lose any repair in that function. */
export function canBeCopied(script: Script, code: NodePath): boolean {
  return !script.paths.some((path) => path.isFunction() && contains(code, path));
}

/** Adds a statement about a new controller after some code, and names the controller for that. */
function sayAfter(
  script: Script,
  creation: CallPath,
  code: NodePath,
  statementOn: (page: string) => string,
): Splice[] | undefined {
  const { file, style } = script;
  const place = Slot.around(script, code);
  const atCreation = Slot.around(script, creation);
  if (!place || !atCreation) return undefined;
  const store = storeOf(creation);
  const page = store
    ? script.textOf(store)
    : script.localName(namesFor(creation, 'page'), creation);
  const statement = [...place.preparation, place.after([statementOn(page) + style.end])];
  if (store) return place.path.isReturnStatement() && code === creation ? undefined : statement;

  if (!canBeCopied(script, creation)) return undefined;
  const isSameBlock = atCreation.path.parent === place.path.parent;
  const keyword = isSameBlock ? style.constant : 'var';
  return [
    ...atCreation.preparation,
    atCreation.before([`${keyword} ${page} = ${script.textOf(creation)}${style.end}`]),
    replacement(file, creation.node.start!, creation.node.end!, page),
    ...statement,
  ];
}

function disposeAtOnce(script: Script, creation: CallPath, window: string): Splice[] {
  const text = `.disposeWith(${window})`;
  return [insertion(script.file, creation.node.end!, text, RANK.endOfExpression)];
}

/** The edits that dispose what a call creates with its frame. Nothing, if it gets no frame. */
export function disposeWithFrame(script: Script, creation: CallPath): Splice[] | undefined {
  const adding = addingOf(script, creation);
  if (!adding) return undefined;
  const window = script.textOf(receiverOf(adding)!);
  if (contains(adding, creation)) return disposeAtOnce(script, creation, window);
  return sayAfter(script, creation, adding, (page) => `${page}.disposeWith(${window})`);
}

/** The same for a module that creates a part of some window: one in its reach, or its caller's. */
export function disposeWithWindow(
  script: Script,
  creation: CallPath,
  situation: Situation,
): Edit[] | undefined {
  const nearest = ownWindowAt(script, creation, situation);
  if (nearest && !nearest.isOptional) return disposeAtOnce(script, creation, nearest.window);

  const { window, owners = [] } = windowFromCallers(script, creation, situation) ?? {};
  const statementOn = (page: string): string => `if (${window}) ${page}.disposeWith(${window})`;
  const edits = window ? sayAfter(script, creation, creation, statementOn) : undefined;
  return edits && [...edits, ...owners];
}

/** The calls of `add` with which a controller puts its own view, `root`, into a window. */
export function ownFramingsIn(script: Script, root: string): CallPath[] {
  return framingsIn(script).filter((adding) => {
    const isOwnView = [root, '$.getView()'].includes(script.textOf(argumentsOf(adding)[0]));
    return isOwnView && script.seesController(adding) && Slot.around(script, adding);
  });
}

/** The edits that dispose such a controller with that window. */
export function disposeWithOwnFrames(script: Script, root: string): Splice[] {
  return ownFramingsIn(script, root).flatMap((adding) => {
    const slot = Slot.around(script, adding)!;
    const line = `$.disposeWith(${script.textOf(receiverOf(adding)!)})${script.style.end}`;
    return [...slot.preparation, slot.after([line])];
  });
}
