// Repairs a call that subscribes to a Ti module, a Backbone object or an emitter.
//
// `$.listenTo` is the shortest repair, but it calls the handler with another `this`, and the app's
// own `removeEventListener` cannot undo it. Where either matters, the call stays as it is, and a
// clean-up undoes it with the same arguments.
import type { NodePath } from '@babel/core';
import { functionsBehind } from '../../app-index/flows';
import { placeOf } from '../../build/positions';
import type { Source } from '../proof/protocol';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  isCall,
  isMember,
  isUnused,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import { isSubscribing } from '../../app-index/timing';
import { FORGIVES_REMOVALS, sourceIndexOf, undoersOf } from '../../app-index/vocabulary';
import { Refusal } from '../refusals';
import { runsOnlyWhenClosing } from '../safety/closing';
import { refuseWork } from '../safety/work';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import type { Splice } from '../source/splices';
import { cleanUp, homeSlot } from './clean-ups';
import { callsLike, ignoresThis, isOnlyRemovedBy, throughController } from './handlers';
import { lifetimesAt } from './lifetimes';
import { camelCase, nounOf } from './names';
import { isStable, Operands } from './operands';
import {
  type Edit,
  type Lifetime,
  type Planner,
  possible,
  type Repair,
  repairWith,
  type Situation,
  slotAround,
  together,
} from './repair';

const ACTION = 'removes the listener';
const CHAINS = /^(on|once|off|bind|unbind|addListener)$/;
const WINDOW_EVENT = /^(open|close|focus|blur|click|postlayout|androidback)$/;

/** One call that subscribes. */
class Subscription {
  readonly method: string;
  readonly args: NodePath[];
  readonly source: NodePath;
  /** What a run showed of the source. */
  private readonly seen?: Source;

  constructor(
    private readonly script: Script,
    private readonly call: CallPath,
    private readonly situation: Situation,
  ) {
    this.method = methodOf(call);
    this.args = argumentsOf(call);
    // In `bus.on(...).on(...)`, both calls are on `bus`.
    let source = receiverOf(call)!;
    while (isCall(source) && CHAINS.test(methodOf(source)))
      source = receiverOf(source) ?? source.get('callee');
    this.source = source;
    const place = placeOf({ file: script.file, line: call.node.callee.loc!.end.line });
    this.seen = situation.facts.sources[`${place} ${this.method}`];
  }

  /** `isPile` says that the listener holds no screen, and only comes again and again. */
  repairs(isPile: boolean): Repair[] {
    const edits = isPile ? this.removalBefore() : [];
    const replacing = { action: 'removes the listener before it', needsKit: false, edits };
    if (edits.length === 0) return this.repairsAtTheClose();
    // The one listener that is left would still hold a screen that closes.
    const withClose = (): Repair[] => {
      const [first] = this.isOnAScreenThatOpens ? this.repairsAtTheClose() : [];
      const isSmall = first && !first.needsKit && !first.needsOwner;
      return isSmall ? [{ ...first, edits: [...first.edits, ...edits] }] : [];
    };
    return possible([withClose, () => replacing, () => this.repairsAtTheClose()]);
  }

  /** Whether a run has seen the app create this controller, and open its window. */
  private get isOnAScreenThatOpens(): boolean {
    const own = this.script.controller;
    const { creations } = this.situation.facts;
    return (
      own !== 'index' &&
      creations.some(({ controller, wasOpened }) => controller === own && wasOpened)
    );
  }

  /** For a line that each tap runs: takes off what the tap before has left. No work is lost. */
  private removalBefore(): Splice[] {
    const { script, call, args, source, situation } = this;
    const body = bodyAround(call);
    const handlers = args.flatMap((arg) => functionsBehind(situation.app, arg));
    const isSameEachTime =
      handlers.length > 0 &&
      !handlers.some((fn) => fn.isDescendant(body)) &&
      [source, ...args].every((each) => isStable(situation.app, each));
    const slot = body.isFunction() && Slot.around(script, call);
    if (!slot || !isSameEachTime || this.countsRemovals || !this.undoer) return [];
    const operands = args.map((arg) => script.textOf(arg)).join(', ');
    const removal = `${script.textOf(source)}.${this.undoer}(${operands})${script.style.end}`;
    return [...slot.preparation, slot.before([removal])];
  }

  private get undoer(): string | undefined {
    return undoersOf(this.method).find((name) => this.seen?.methods.includes(name) ?? true);
  }

  private repairsAtTheClose(): Repair[] {
    const { script, call, situation } = this;
    refuseWork(situation.app, this.args, call);
    if (runsOnlyWhenClosing(situation.app, script, call)) throw new Refusal('started-by-closing');
    const lifetimes = lifetimesAt(script, call, situation);
    const repairs = possible(
      lifetimes.map((lifetime) => () => repairWith(lifetime, ACTION, this.edits(lifetime))),
    );
    // Ti keeps a function as often as it was added, and one removal may take off only one.
    const eachTime = repairs.slice(0, 1).map((repair) => ({
      ...repair,
      edits: repair.edits.map((edit): Edit =>
        'slot' in edit && edit.mayRun === 'always' ? { ...edit, mayRun: 'again' } : edit,
      ),
    }));
    // The listener may also pile up while its screen is open.
    const [first, ...others] = repairs;
    const replacing = { ...first, edits: [...first.edits, ...this.removalBefore()] };
    return [first, replacing, ...eachTime, ...others];
  }

  /** Whether the removal does nothing, and cannot fail, if this call never ran. */
  private isRemovalHarmless({ home }: Lifetime): boolean {
    const { script, situation, args } = this;
    const source = situation.app.nameOf(this.source) ?? '';
    const isAlwaysThere = /^(Ti\.\w+|Alloy\.(Models|Collections)\.\w+|<module [^>]+>)$/.test(
      source,
    );
    // Another screen may have subscribed a function that is not this one's.
    const handlers = args.flatMap((arg) => script.functionsOf(arg));
    const isOwn = handlers.length > 0 && handlers.every((fn) => contains(home, fn));
    return isAlwaysThere && isOwn && !this.countsRemovals && args.every((arg) => !isMember(arg));
  }

  private edits(lifetime: Lifetime): Edit[] {
    const { script } = this;
    const hasKit = lifetime.controller !== undefined;
    // The kit ends these by itself.
    const isThroughController = this.source.isIdentifier({ name: '$' });
    if (hasKit && isThroughController && /^(listenTo|addListener)/.test(this.method)) return [];
    const removals = callsLike(script, this.call, undoersOf(this.method));
    const needsCare = removals.length > 0 && this.countsRemovals;
    if (hasKit && this.suitsListenTo(needsCare ? removals : [])) {
      const listen = this.method === 'once' ? 'listenToOnce' : 'listenTo';
      if (!needsCare) return throughController(script, this.call, listen);
      // `$.stopListening` only ends what `$.listenTo` began, so every call of the pair changes.
      return [
        ...this.twins().flatMap((each) => throughController(script, each, listen)),
        ...removals.flatMap((each) => throughController(script, each, 'stopListening')),
      ];
    }
    return this.undo(lifetime, needsCare ? removals : []);
  }

  /**
   * Whether removing a listener twice does harm. On iOS it lowers a counter, and the listeners of
   * other screens fall silent. A hand-written emitter often drops its last handler instead.
   */
  private get countsRemovals(): boolean {
    const isBackbone =
      this.seen?.methods.includes('trigger') ?? /^(on|once|bind)$/.test(this.method);
    return !isBackbone && !FORGIVES_REMOVALS.test(this.situation.app.nameOf(this.source) ?? '');
  }

  private suitsListenTo(rewrittenRemovals: CallPath[]): boolean {
    const { script, call, method, seen } = this;
    const [name, handler, context, ...rest] = this.args;
    const isBackbone = /^(on|once|bind)$/.test(method) && seen?.methods.includes('trigger');
    if (!handler || rest.length > 0 || (method !== 'addEventListener' && !isBackbone)) return false;
    if (!isBackbone && seen && !seen.methods.includes('removeEventListener')) return false;
    const isDropped =
      isUnused(call) || (!isBackbone && call.parentPath.isArrowFunctionExpression());
    if (!isDropped || this.source !== receiverOf(call) || call.type !== 'CallExpression')
      return false;
    // To `listenTo`, a space separates two names.
    if (!isBackbone && !/^\S+$/.test(stringOf(name) ?? '')) return false;
    // The app's `stopListening()` would now end this subscription too.
    if (script.named('stopListening').length > 0) return false;
    const keepsThis = context ? script.textOf(context) === '$' : ignoresThis(script, handler);
    const canRewrite = [...rewrittenRemovals, ...this.twins()].every(
      (each) => each.type === 'CallExpression' && script.seesController(each),
    );
    return keepsThis && canRewrite && isOnlyRemovedBy(script, handler, rewrittenRemovals);
  }

  /**
   * Adds a clean-up. The app's own `removals` note that they have run, so that it does not repeat
   * them.
   */
  private undo(lifetime: Lifetime, removals: CallPath[]): Edit[] {
    const { script, call, undoer } = this;
    const { end, variable } = script.style;
    if (!undoer) return this.callResult(lifetime);
    if (this.args.some((arg) => arg.isSpreadElement())) throw new Refusal('spread-arguments');

    const slot = slotAround(script, call);
    const operands = new Operands(this.situation.app, slot);
    const source = operands.keep(this.source, 'source');
    const args = this.args.map((arg, index) => operands.keep(arg, this.roleOf(arg, index)));
    const removal = `${source}.${undoer}(${args.join(', ')})${end}`;
    const isHarmless = operands.edits.length === 0 && this.isRemovalHarmless(lifetime);
    const mayRun = this.countsRemovals ? 'once' : isHarmless ? 'always' : 'again';
    if (removals.length === 0)
      return [...operands.edits, cleanUp(slot, lifetime, [removal], mayRun)];

    // Every call that subscribes this handler shares the flag.
    const flag = script.freshName(
      ['isListening', camelCase('isListeningTo', this.event ?? '')],
      removals[0],
    );
    const [firstHome] = [call, ...removals, ...this.twins()]
      .map((each) => homeSlot(script, each, lifetime))
      .sort((a, b) => a.path.node.start! - b.path.node.start!);
    const setFlag = (after: CallPath, value: boolean): Splice[] => {
      const place = slotAround(script, after);
      return [...place.preparation, place.after([`${flag} = ${value}${end}`])];
    };
    const once = [`if (${flag}) ${removal}`, `${flag} = false${end}`];
    return [
      firstHome.above([`${variable} ${flag} = false${end}`]),
      ...operands.edits,
      ...this.twins().flatMap((each) => setFlag(each, true)),
      ...removals.flatMap((each) => setFlag(each, false)),
      cleanUp(slot, lifetime, once, operands.edits.length === 0 ? 'always' : 'again'),
    ];
  }

  /** This call, and the others that subscribe the same handler. */
  private twins(): CallPath[] {
    return callsLike(this.script, this.call, [this.method]);
  }

  /** For a source whose `subscribe` gives the function that unsubscribes. */
  private callResult(lifetime: Lifetime): Edit[] {
    const { script, call } = this;
    const store = storeOf(call);
    if (!this.seen?.returnsFunction || !(store || call.parentPath.isExpressionStatement())) {
      const source = script.textOf(this.source);
      const [undoer] = undoersOf(this.method);
      throw new Refusal('no-way-to-unsubscribe', source, this.method, undoer);
    }
    const slot = slotAround(script, call);
    const operands = new Operands(this.situation.app, slot);
    const name = store
      ? operands.keepAssigned(store, 'unsubscribe')
      : operands.nameResult(call, [
          'unsubscribe',
          camelCase('unsubscribeFrom', this.event ?? nounOf(this.source)),
        ]);
    return [...operands.edits, cleanUp(slot, lifetime, [`${name}()${script.style.end}`], 'once')];
  }

  private get event(): string | undefined {
    return this.args.map(stringOf).find((text) => text !== undefined);
  }

  /** What an argument is, for one that has no name in the code. */
  private roleOf(arg: NodePath, index: number): string {
    const { method, event, script } = this;
    const isHandler = script.functionsOf(arg).length > 0 || (index === 1 && event !== undefined);
    if (isHandler) return camelCase('on', event ?? (nounOf(this.source) || 'event'));
    if (!isSubscribing(this.call)) return 'added';
    const roles = sourceIndexOf(method)
      ? ['source', 'eventName', 'listener']
      : ['eventName', 'listener', 'context'];
    return this.args.length === 1 ? 'listener' : (roles[index] ?? 'argument');
  }
}

/** Whether a call is on one of the screen's own views, which go with it. */
function isOnOwnView(script: Script, call: CallPath): boolean {
  const isWindowEvent = WINDOW_EVENT.test(stringOf(argumentsOf(call)[0]) ?? '');
  const receiver = script.textOf(receiverOf(call)!);
  return /^\$\.(?!args\b)/.test(receiver) || (isWindowEvent && !receiver.includes('.'));
}

export const planSubscription: Planner = (leak, situation) => {
  const script = situation.app.script(leak.file);
  const canBeUndone = (call: CallPath): boolean => {
    const receiver = receiverOf(call);
    if (!receiver || undoersOf(methodOf(call)).length === 0) return false;
    // Backbone's `bind` takes a name first, and a function's does not.
    return methodOf(call) !== 'bind' || stringOf(argumentsOf(call)[0]) !== undefined;
  };
  const onLine = script.atLine(leak.line, script.calls.filter(canBeUndone));
  const outward = onLine.filter((call) => !isOnOwnView(script, call));
  const calls = outward.length > 0 ? outward : onLine;
  if (calls.length === 0) throw new Refusal('no-undoing-call');
  const isPile = leak.objectsPerVisit === 0;
  return together(calls.map((call) => new Subscription(script, call, situation).repairs(isPile)));
};
