// Repairs a global, a module's variable or a list that keeps a closed screen. The clean-up lets go
// only if the place still holds that screen, since a newer one may have taken it.
import type { NodePath, types } from '@babel/core';
import type { Leak } from '../../leaks/report';
import type { AppSource } from '../source/app-source';
import { rootOf } from '../source/markup';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import { cleanUp } from './clean-ups';
import { declareGlobal } from './globals';
import { isCreatedOnce } from './keep-alive';
import { lifetimesAt } from './lifetimes';
import { planSubscription } from './listeners';
import { isStable, Operands, wordPattern } from './operands';
import {
  type Lifetime,
  type Planner,
  possible,
  type Repair,
  repairWith,
  type Situation,
  slotAround,
  together,
  Unrepairable,
} from './repair';

const HANDLES_A_REPLY = /^(onload|onerror|onreadystatechange|success|error)$/;
const NAMED_LIKE_A_SCREEN = /screen|controller|ctrl|win|page/i;

/** The lifetimes of the held object itself, if it is a window or a controller that has one. */
function lifetimesOfValue(
  leak: Leak,
  site: NodePath,
  name: string,
  situation: Situation,
): Lifetime[] {
  const common = { home: bodyAround(site), owners: [] };
  const held = leak.path[1] ?? '';
  if (/^Ti\.UI\.[\w.]*(Window|TabGroup)\b/.test(held)) return [{ ...common, window: name }];
  const controller = /^controller ([^\s,]+)/.exec(held)?.[1];
  if (!controller || rootOf(situation.app, controller)?.kind !== 'window') return [];
  if (situation.reopened.has(controller)) {
    throw new Unrepairable(
      'The app keeps this screen in order to open it again.',
      'Create the controller each time, or list this line under expectLeak in anneal.config.js.',
    );
  }
  const isIndirect = rootOf(situation.app, controller)!.expression.includes('Ex(');
  const view = isIndirect ? 'getViewEx({ recurse: true })' : 'getView()';
  const onClose = { ...common, window: `${name}.${view}` };
  if (situation.kit === 'unavailable' || situation.lingering.has(controller)) return [onClose];
  const withKit = { ...common, controller: name };
  return situation.kit === 'preferred' ? [withKit, onClose] : [onClose, withKit];
}

/** What names the screen in a stored value: the value itself, or a member of `{ id, screen }`. */
function screenIn(script: Script, value: NodePath, valueName: string): string | undefined {
  if (!value.isObjectExpression())
    return value.isArrayExpression() || value.isFunction() ? undefined : valueName;
  const members = value
    .get('properties')
    .flatMap((each) => (each.isObjectProperty() ? each.get('value') : []));
  const screen = members.find(
    (each) => each.isIdentifier() && NAMED_LIKE_A_SCREEN.test(each.node.name),
  );
  return screen && script.textOf(screen);
}

/** A repair for each way in which the line that stores a screen can learn of its close. */
function lettingGo(
  leak: Leak,
  situation: Situation,
  site: NodePath,
  name: string | undefined,
  build: (lifetime: Lifetime) => Repair,
): Repair[] {
  const script = situation.app.script(leak.file);
  const isOwn = /^\$(\.|$)/.test(name ?? '') && script.seesController(site);
  const ofValue = isOwn || !name ? [] : lifetimesOfValue(leak, site, name, situation);
  return possible([
    ...ofValue.map((lifetime) => () => build(lifetime)),
    () => possible(lifetimesAt(script, site, situation).map((each) => () => build(each))),
  ]);
}

/** What the app itself would call empty. */
function emptyValue(app: AppSource, script: Script, name: string): string {
  const comparedWith = (value: string): boolean =>
    app.filesWith(new RegExp(`${wordPattern(name)}[^\\n;]*?[=|] ?['"]?${value}\\b`)).length > 0;
  if (comparedWith('null')) return 'null';
  return script.file.endsWith('.ts') || comparedWith('undefined') ? 'undefined' : 'null';
}

/** A reply may come after the close. The proof cannot show that: its requests fail at once. */
function refuseIfReadByReply(script: Script, store: NodePath): void {
  const name = script.textOf(store);
  const isReply = (path: NodePath): boolean => {
    const property = path.parentPath?.isObjectProperty() ? path.parentPath.get('key') : undefined;
    const place = storeOf(path) ?? property;
    return path.isFunction() && place !== undefined && HANDLES_A_REPLY.test(lastNameOf(place));
  };
  const isUsedInReply = (path: NodePath): boolean =>
    path.key === 'object' &&
    script.textOf(path) === name &&
    path.scope.getBinding(name) === store.scope.getBinding(name) &&
    path.findParent(isReply) !== null;
  if (!script.paths.some(isUsedInReply)) return;
  throw new Unrepairable(
    `The reply to a request uses ${name}, and may come after the screen has closed.`,
    'Keep the value in a variable of the function that sends the request.',
  );
}

function clearStore(leak: Leak, value: NodePath, situation: Situation): Repair[] {
  const { app } = situation;
  const script = app.script(leak.file);
  const store = storeOf(value)!;
  if (isCreatedOnce(script, value, store)) {
    throw new Unrepairable(
      'The app fills it once and uses it again, so clearing it would change what later visits get.',
    );
  }
  refuseIfReadByReply(script, store);
  const slot = slotAround(script, store);
  const operands = new Operands(app, slot);
  const isKeyed = isMember(store) && store.node.computed;
  let place = lastNameOf(store);
  if (isMember(store)) {
    const object = operands.keep(store.get('object'), 'holder');
    place = isKeyed
      ? `${object}[${operands.keep(store.get('property'), 'key')}]`
      : `${object}.${place}`;
  }
  const isNamed = isStable(app, script, value) && !script.textOf(value).includes('(');
  const wanted = /^(controller|Ti\.UI\.\w*Window)/.test(leak.path[1] ?? '') ? 'screen' : 'kept';
  const held = isNamed ? script.textOf(value) : operands.keepValueOf(place, store, wanted);
  const clearing = isKeyed
    ? `delete ${place}`
    : `${place} = ${emptyValue(app, script, lastNameOf(store))}`;
  const line = `if (${place} === ${held}) ${clearing}${script.style.end}`;
  return lettingGo(leak, situation, store, screenIn(script, value, held), (lifetime) =>
    repairWith(lifetime, `clears ${isKeyed ? 'the entry' : place}`, [
      ...operands.edits,
      cleanUp(slot, lifetime, [line]),
    ]),
  );
}

export const planVariable: Planner = (leak, situation) => {
  const script = situation.app.script(leak.file);
  const stores = script.paths.flatMap((value) => {
    const store = storeOf(value);
    const isConstant = (store?.parentPath?.parent as types.VariableDeclaration)?.kind === 'const';
    const isPlace = store && (store.isIdentifier() || isMember(store));
    return isPlace && !isConstant && !value.type.endsWith('Literal') && !value.type.startsWith('TS')
      ? store
      : [];
  });
  const onLine = script.atLine(leak.line, stores);
  if (onLine.length === 0) return planSubscription(leak, situation);
  const named = onLine.filter(
    (store) => lastNameOf(store) && leak.holder.includes(lastNameOf(store)),
  );
  const valueOf = (store: NodePath): NodePath =>
    store.parentPath!.get(store.key === 'id' ? 'init' : 'right') as NodePath;
  return together(
    (named.length > 0 ? named : onLine).map((store) =>
      possible([
        () => declareGlobal(situation.app, script, store),
        () => clearStore(leak, valueOf(store), situation),
      ]),
    ),
  );
};

/** A list that does not grow is one that the app trims itself, such as the last few screens. */
function refuseTrimmed(app: AppSource, list: NodePath): void {
  const name = lastNameOf(list);
  const trims = new RegExp(`${wordPattern(name)}\\.(pop|shift|splice)\\(`);
  const [user] = name ? app.filesWith(trims) : [];
  if (!user) return;
  throw new Unrepairable(`It does not grow: ${user} trims ${name}, and may count on what is left.`);
}

function takeOut(leak: Leak, call: CallPath, situation: Situation): Repair[] {
  const { app } = situation;
  const script = app.script(leak.file);
  const { end, constant } = script.style;
  const isMap = methodOf(call) === 'set';
  if (!isMap && leak.growth !== 'grows') refuseTrimmed(app, receiverOf(call)!);

  const slot = slotAround(script, call);
  const operands = new Operands(app, slot);
  const args = argumentsOf(call);
  const holder = operands.keep(receiverOf(call)!, isMap ? 'map' : 'list');
  const key = isMap ? operands.keep(args[0], 'key') : script.freshName('index', call);
  const entry = operands.keep(args[args.length - 1], 'entry');
  const lines = isMap
    ? [`if (${holder}.get(${key}) === ${entry}) ${holder}.delete(${key})${end}`]
    : [
        `${constant} ${key} = ${holder}.indexOf(${entry})${end}`,
        `if (${key} >= 0) ${holder}.splice(${key}, 1)${end}`,
      ];
  return lettingGo(
    leak,
    situation,
    call,
    screenIn(script, args[args.length - 1], entry),
    (lifetime) =>
      repairWith(lifetime, `takes it out of ${holder}`, [
        ...operands.edits,
        cleanUp(slot, lifetime, lines),
      ]),
  );
}

/**
 * A call that hands the screen to something: a list, a Map, or whatever has a method to undo it.
 */
export const planCall: Planner = (leak, situation) => {
  const script = situation.app.script(leak.file);
  const stores = script.calls.filter((call) => {
    const shape = `${methodOf(call)}/${argumentsOf(call).length}`;
    return receiverOf(call) !== undefined && ['push/1', 'unshift/1', 'set/2'].includes(shape);
  });
  const calls = script.atLine(leak.line, stores);
  if (calls.length === 0) return planSubscription(leak, situation);
  return together(calls.map((call) => takeOut(leak, call, situation)));
};
