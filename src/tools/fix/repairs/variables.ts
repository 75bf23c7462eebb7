// Repairs a global, a module's variable or a list that keeps a closed screen. The clean-up lets go
// only if the place still holds that screen, since a newer one may have taken it.
import type { NodePath, types } from '@babel/core';
import { looksLike } from '../../app-index/guesses';
import { isWindowTag } from '../../app-index/vocabulary';
import type { Held, Leak } from '../../leaks/report';
import { Refusal } from '../refusals';
import { checkDropping, refuseTrimmed } from '../safety/entries';
import { checkClearing } from '../safety/readers';
import { isCreatedOnce } from '../safety/reopening';
import { rootOf } from '../source/markup';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import { cleanUp } from './clean-ups';
import { declareGlobal } from './globals';
import { lifetimesAt } from './lifetimes';
import { planSubscription } from './listeners';
import { camelCase, namesFor, nounOf } from './names';
import { isStable, Operands } from './operands';
import {
  type Lifetime,
  type Planner,
  possible,
  type Repair,
  repairWith,
  type Situation,
  slotAround,
  together,
} from './repair';

/** What a stored value is, by the run or else by the source. */
function heldBy({ held }: Leak, value: NodePath, { app }: Situation): Pick<Held, 'type' | 'name'> {
  const access = app.accesses.accessOf(value);
  const isController = access?.kind === 'controller' && access.keys.length === 0;
  return held ?? { type: isController ? 'controller' : 'object', name: access?.root ?? '' };
}

/** The lifetimes of the held object itself, if it is a window or a controller that has one. */
function lifetimesOfValue(
  held: Pick<Held, 'type' | 'name'>,
  site: NodePath,
  name: string,
  situation: Situation,
): Lifetime[] {
  const common = { home: bodyAround(site), owners: [] };
  if (held.type === 'view' && isWindowTag(held.name.split(' ')[0]))
    return [{ ...common, window: name }];
  const controller = held.name;
  const root = held.type === 'controller' ? rootOf(situation.app, controller) : undefined;
  if (root?.kind !== 'window') return [];
  if (situation.reopened.has(controller)) throw new Refusal('kept-to-reopen');
  // The next controller may be another, so its window is not named by its id.
  const isStack = root.closing.expression !== root.expression;
  const view = root.id === undefined ? 'getViewEx({ recurse: true })' : 'getView()';
  const onClose = { ...common, window: `${name}.${view}${isStack ? '.window' : ''}` };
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
    (each) => each.isIdentifier() && looksLike('screenVariable', each.node.name),
  );
  return screen && script.textOf(screen);
}

/** A repair for each way in which the line that stores a screen can learn of its close. */
function lettingGo(
  leak: Leak,
  situation: Situation,
  site: NodePath,
  value: NodePath,
  text: string,
  build: (lifetime: Lifetime) => Repair,
): Repair[] {
  const script = situation.app.script(leak.file);
  const name = screenIn(script, value, text);
  const isOwn = /^\$(\.|$)/.test(name ?? '') && script.seesController(site);
  const ofValue =
    isOwn || !name ? [] : lifetimesOfValue(heldBy(leak, value, situation), site, name, situation);
  return possible([
    ...ofValue.map((lifetime) => () => build(lifetime)),
    () => possible(lifetimesAt(script, site, situation).map((each) => () => build(each))),
  ]);
}

function clearStore(leak: Leak, value: NodePath, situation: Situation): Repair[] {
  const { app } = situation;
  const script = app.script(leak.file);
  const store = storeOf(value)!;
  if (isCreatedOnce(app, value, store)) {
    throw new Refusal('cache');
  }
  const isKeyed = isMember(store) && !lastNameOf(store);
  const { empty, readers } = isKeyed
    ? { empty: undefined, readers: checkDropping(situation, store.get('object'), 'keyed') }
    : checkClearing(situation, store);
  const slot = slotAround(script, store);
  const operands = new Operands(app, slot);
  let place = lastNameOf(store);
  if (isMember(store)) {
    const object = operands.keep(store.get('object'), 'holder');
    place = isKeyed
      ? `${object}[${operands.keep(store.get('property'), 'key')}]`
      : object + (store.node.computed ? `[${script.style.quote(place)}]` : `.${place}`);
  }
  const isNamed = isStable(app, value) && !isCall(value);
  const wanted = [nounOf(value), ...namesFor(store, 'value')].filter(Boolean);
  const held = isNamed ? script.textOf(value) : operands.keepValueOf(place, store, wanted);
  const clearing = isKeyed ? `delete ${place}` : `${place} = ${empty}`;
  const line = `if (${place} === ${held}) ${clearing}${script.style.end}`;
  const isHarmless = held === '$' && /^Alloy\.Globals\.\w+$/.test(place);
  return lettingGo(leak, situation, store, value, held, (lifetime) =>
    repairWith(lifetime, `clears ${isKeyed ? 'the entry' : place}`, [
      ...operands.edits,
      cleanUp(slot, lifetime, [line], isHarmless ? 'always' : 'again'),
    ]),
  ).map((repair) => ({ ...repair, readers }));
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
  const named = onLine.filter((store) =>
    leak.heldBy?.name.split(/\W+/).includes(lastNameOf(store)),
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

function takeOut(leak: Leak, call: CallPath, situation: Situation): Repair[] {
  const { app } = situation;
  const script = app.script(leak.file);
  const { end, constant } = script.style;
  const isMap = methodOf(call) === 'set';
  if (!isMap && leak.growth !== 'grows') refuseTrimmed(app, receiverOf(call)!);
  const readers = checkDropping(situation, receiverOf(call)!, isMap ? 'keyed' : 'list');

  const slot = slotAround(script, call);
  const operands = new Operands(app, slot);
  const args = argumentsOf(call);
  const holder = operands.keep(receiverOf(call)!, isMap ? 'map' : 'list');
  const key = isMap
    ? operands.keep(args[0], 'key')
    : script.localName(['index', camelCase(nounOf(receiverOf(call)!), 'index')], call);
  const entry = operands.keep(args[args.length - 1], 'entry');
  const lines = isMap
    ? [`if (${holder}.get(${key}) === ${entry}) ${holder}.delete(${key})${end}`]
    : [
        `${constant} ${key} = ${holder}.indexOf(${entry})${end}`,
        `if (${key} >= 0) ${holder}.splice(${key}, 1)${end}`,
      ];
  return lettingGo(leak, situation, call, args[args.length - 1], entry, (lifetime) =>
    repairWith(lifetime, `takes it out of ${holder}`, [
      ...operands.edits,
      cleanUp(slot, lifetime, lines),
    ]),
  ).map((repair) => ({ ...repair, readers }));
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
