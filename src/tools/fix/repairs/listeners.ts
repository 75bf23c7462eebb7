// Repairs a call that subscribes to a Ti module, a Backbone object or an emitter.
//
// `$.listenTo` is the shortest repair, but it calls the handler with another `this`, and the app's
// own `removeEventListener` cannot undo it. Where either matters, the call stays as it is, and a
// clean-up undoes it with the same arguments.
import type { NodePath } from '@babel/core';
import { placeOf } from '../../build/positions';
import type { Source } from '../proof/protocol';
import {
  argumentsOf,
  type CallPath,
  isCall,
  isUnused,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import type { Splice } from '../source/splices';
import { cleanUp, homeSlot } from './clean-ups';
import { callsLike, ignoresThis, isOnlyRemovedBy, throughController } from './handlers';
import { lifetimesAt } from './lifetimes';
import { camelCase, Operands } from './operands';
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
  Unrepairable,
} from './repair';
import { undoersOf } from './undoers';
import { refuseWork } from './work';

const ACTION = 'removes the listener';
const CHAINS = /^(on|once|off|bind|unbind|addListener)$/;
const WINDOW_EVENT = /^(open|close|focus|blur|click|postlayout|androidback)$/;
/** The only Ti objects on which iOS lets a listener be removed twice. See `countsRemovals`. */
const FORGIVING = /^(Ti|Titanium)\.(App|Gesture)$/;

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

  repairs(): Repair[] {
    refuseWork(this.script, this.args);
    const lifetimes = lifetimesAt(this.script, this.call, this.situation);
    return possible(
      lifetimes.map((lifetime) => () => repairWith(lifetime, ACTION, this.edits(lifetime))),
    );
  }

  private edits(lifetime: Lifetime): Edit[] {
    const { script } = this;
    const hasKit = lifetime.controller !== undefined;
    // The kit ends these by itself.
    if (hasKit && /^\$\.(listenTo|addListener)/.test(script.textOf(this.call))) return [];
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
    return !isBackbone && !FORGIVING.test(this.script.textOf(this.source));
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
    if (script.text.includes('stopListening')) return false;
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
    const { script, call, seen } = this;
    const { end, variable } = script.style;
    const undoer = undoersOf(this.method).find((name) => seen?.methods.includes(name) ?? true);
    if (!undoer) return this.callResult(lifetime);
    if (this.args.some((arg) => arg.isSpreadElement()))
      throw new Unrepairable('Its arguments are spread from a list.');

    const slot = slotAround(script, call);
    const operands = new Operands(this.situation.app, slot);
    const source = operands.keep(this.source, 'source');
    const args = this.args.map((arg, index) => operands.keep(arg, this.nameFor(arg, index)));
    const removal = `${source}.${undoer}(${args.join(', ')})${end}`;
    if (removals.length === 0) return [...operands.edits, cleanUp(slot, lifetime, [removal])];

    // Every call that subscribes this handler shares the flag.
    const flag = script.freshName('isListening', removals[0]);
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
      cleanUp(slot, lifetime, once),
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
      throw new Unrepairable(
        `${source} has no method that undoes ${this.method}().`,
        `Give it ${undoer}(), which takes the same arguments, and run anneal fix again.`,
      );
    }
    const slot = slotAround(script, call);
    const operands = new Operands(this.situation.app, slot);
    const name = store
      ? operands.keepAssigned(store, 'unsubscribe')
      : operands.nameResult(call, 'unsubscribe');
    return [...operands.edits, cleanUp(slot, lifetime, [`${name}()${script.style.end}`])];
  }

  private nameFor(arg: NodePath, index: number): string {
    const eventName = this.args.map(stringOf).find((text) => text !== undefined);
    const isHandler = index === this.args.length - 1 || this.script.functionsOf(arg).length > 0;
    if (index === 0 && this.args.length > 1)
      return this.method.startsWith('listenTo') ? 'source' : 'eventName';
    if (index === 2 && !this.method.startsWith('listenTo')) return 'context';
    if (this.method === 'add') return 'added';
    return isHandler && eventName ? camelCase('on', eventName) : 'listener';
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
  if (calls.length === 0) throw new Unrepairable('There is no known call that undoes this one.');
  return together(calls.map((call) => new Subscription(script, call, situation).repairs()));
};
