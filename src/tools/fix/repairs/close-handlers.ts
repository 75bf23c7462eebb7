// The functions that a script already has for the end of its screen. Clean-ups join those.
import type { NodePath } from '@babel/core';
import { usesOfFunction } from '../../app-index/flows';
import {
  argumentsOf,
  bodyAround,
  callGiven,
  type CallPath,
  contains,
  type FunctionPath,
  methodOf,
  receiverOf,
  storedValueOf,
  stringOf,
} from '../../app-index/nodes';
import type { AppSource } from '../source/app-source';
import { rootOf } from '../source/markup';
import type { Script } from '../source/script';
import type { WindowLifetime } from './repair';

function closeSubscriptionsIn(script: Script): CallPath[] {
  return script.calls.filter((call) => {
    const [event, handler] = argumentsOf(call);
    return methodOf(call) === 'addEventListener' && stringOf(event) === 'close' && handler;
  });
}

/** The function that markup means by a name. */
function functionsNamed(script: Script, name: string | null): FunctionPath[] {
  const declaration = script.paths[0].scope.getOwnBinding(name ?? '')?.path;
  return declaration ? script.functionsOf(declaration.get('id') as NodePath) : [];
}

/** The script's handlers of `close`, on any window. */
export function closeHandlersIn(app: AppSource, script: Script): NodePath[] {
  const inMarkup = app
    .filesOf(script.controller ?? '', 'views')
    .flatMap((file) => app.view(file).elements)
    .flatMap((element) => functionsNamed(script, element.getAttribute('onClose')));
  const subscribed = closeSubscriptionsIn(script).map((call) => argumentsOf(call)[1]);
  return [...inMarkup, ...subscribed.flatMap((handler) => script.functionsOf(handler))];
}

/** Lines can be added to it, and it can be given the event. */
function isPlain(fn: FunctionPath): boolean {
  const [event] = fn.node.params;
  return !fn.node.async && (!event || event.type === 'Identifier') && !fn.isMethod();
}

/** A function that also serves a button, or that the app calls, runs while the screen is open. */
function runsOnlyAtTheClose(
  app: AppSource,
  fn: FunctionPath,
  subscriptions: (CallPath | undefined)[],
  { isReopened }: WindowLifetime,
): boolean {
  const uses = usesOfFunction(app, fn).filter(({ path }) => {
    const call = path && callGiven(path);
    const removesItself = call && methodOf(call) === 'removeEventListener' && contains(fn, call);
    return !path?.parentPath!.isExpressionStatement() && !(removesItself && !isReopened);
  });
  return uses.length === subscriptions.length;
}

/** The handler that a window has for `close`, if clean-ups can join it. */
export function handlerOf(
  app: AppSource,
  script: Script,
  lifetime: WindowLifetime,
): FunctionPath | undefined {
  const { window, home } = lifetime;
  const root = script.controller ? rootOf(app, script.controller) : undefined;
  const isRoot = root?.closing.expression === window;
  const isItself = isRoot && root.expression === window;
  const spellings = isItself ? [window, '$.getView()', `$.${root.id}`] : [window];

  const names = isRoot ? root.closing.tags.map((tag) => tag.getAttribute('onClose')) : [];
  const [inMarkup] = new Set(names).size === 1 ? functionsNamed(script, names[0]) : [];
  const tags = names.map(() => undefined);
  if (inMarkup && isPlain(inMarkup) && runsOnlyAtTheClose(app, inMarkup, tags, lifetime))
    return inMarkup;

  for (const call of closeSubscriptionsIn(script)) {
    const receiver = receiverOf(call);
    const statement = call.parentPath;
    const isAtHome = statement.parentPath === home || statement.parentPath?.parentPath === home;
    if (!receiver || !isAtHome || bodyAround(call) !== home) continue;
    const aliases = [receiver, ...(receiver.isIdentifier() ? script.valuesOf(receiver) : [])];
    if (!aliases.some((each) => spellings.includes(script.textOf(each)))) continue;
    const [fn, other] = script.functionsOf(argumentsOf(call)[1]);
    const fits = fn && !other && isPlain(fn) && bodyAround(fn) === home;
    if (fits && runsOnlyAtTheClose(app, fn, [call], lifetime)) return fn;
  }
  return undefined;
}

/** What a controller's script assigns to `$.name` or `exports.name`. */
export function valuesOfMember(app: AppSource, script: Script, name: string): NodePath[] {
  return script
    .named(name)
    .filter((path) => app.nameOf(path) === `<controller ${script.controller}>.${name}`)
    .flatMap((store) => storedValueOf(store) ?? []);
}

/** The function behind such a member, if clean-ups can join it. */
export function methodNamed(
  app: AppSource,
  script: Script,
  name: string,
): FunctionPath | undefined {
  const [fn, other] = valuesOfMember(app, script, name).flatMap((value) =>
    script.functionsOf(value),
  );
  return fn && !other && !fn.isMethod() && bodyAround(fn).isProgram() ? fn : undefined;
}
