// Repairs intervals and timeouts. `$.setInterval` gives no id that `clearInterval` would take, so
// it only replaces a call whose id the app drops. Any other call stays, and gets a clean-up.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  deferredBodyAround,
  isMember,
  isUnused,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
  usesThis,
} from '../../app-index/nodes';
import { Refusal } from '../refusals';
import { isBesideClosing, runsOnlyWhenClosing } from '../safety/closing';
import { isSpelledAlike } from '../safety/readers';
import { refuseWork } from '../safety/work';
import type { Script } from '../source/script';
import { insertion, RANK } from '../source/splices';
import { cleanUp, homeSlot, unlessClosed } from './clean-ups';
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

const STARTS_A_TIMER = /^((\$|global|globalThis)\.)?set(Interval|Timeout)$|^_\.(delay|defer)$/;

/** One call that starts a timer. */
class Timer {
  private readonly callback: NodePath;
  private readonly store?: NodePath;
  private readonly clear: string;

  constructor(
    private readonly script: Script,
    private readonly call: CallPath,
    private readonly situation: Situation,
  ) {
    [this.callback] = argumentsOf(call);
    this.store = storeOf(call);
    this.clear = methodOf(call) === 'setInterval' ? 'clearInterval' : 'clearTimeout';
  }

  repairs(): Repair[] {
    refuseWork(this.situation.app, [this.callback]);
    if (this.clear === 'clearTimeout' && !this.renewal && this.isStartedByClosing) {
      throw new Refusal('started-by-closing');
    }
    const isKept = this.situation.reopened.has(this.script.controller ?? '');
    if (this.clear === 'clearTimeout' && !this.renewal && isKept) {
      throw new Refusal('timeout-of-reopened');
    }
    const action = this.clear === 'clearInterval' ? 'stops the interval' : 'cancels the timeout';
    return possible(
      lifetimesAt(this.script, this.call, this.situation).flatMap((lifetime) =>
        this.waysWith(lifetime).map((way) => () => repairWith(lifetime, action, way())),
      ),
    );
  }

  private waysWith(lifetime: Lifetime): (() => Edit[])[] {
    const { script, call, store } = this;
    const hasKit = lifetime.controller !== undefined;
    if (script.textOf(call).startsWith('$.')) return hasKit ? [() => []] : [];
    const isDropped = isUnused(call) || call.parentPath.isArrowFunctionExpression();
    const ignoresThis = !script.functionsOf(this.callback).some(usesThis);
    if (hasKit && isDropped && ignoresThis && !receiverOf(call))
      return [() => [insertion(script.file, call.node.start!, '$.', RANK.startOfExpression)]];

    const clearEach = (): Edit[] => this.clearEach(lifetime);
    const clearLatest = (): Edit[] => this.clearLatest(lifetime);
    const stopRenewing = (): Edit[] => [...clearLatest(), ...unlessClosed(script, call, lifetime)];
    if (this.renewal === 'at once') return [clearLatest, stopRenewing, clearEach];
    if (this.renewal === 'later') return [stopRenewing, clearEach];
    const isOneAtATime = store && (deferredBodyAround(call) === lifetime.home || this.isReplaced);
    return isOneAtATime ? [clearLatest, clearEach] : [clearEach];
  }

  /**
   * Whether a timeout's callback starts it again: by itself, or later, as when a reply has come.
   */
  private get renewal(): 'at once' | 'later' | undefined {
    const { script, call } = this;
    if (this.clear === 'clearInterval') return undefined;
    const reached = new Set(script.functionsOf(this.callback));
    for (const fn of reached) {
      for (const inner of script.calls.filter((each) => contains(fn, each))) {
        const operands: NodePath[] = [inner.get('callee'), ...argumentsOf(inner)];
        for (const next of operands.flatMap((each) => script.functionsOf(each))) reached.add(next);
      }
    }
    if (![...reached].some((fn) => contains(fn, call))) return undefined;
    const body = bodyAround(call);
    const isAsync = body.isFunction() && body.node.async;
    const isDirect = script
      .functionsOf(this.callback)
      .some((fn) => fn === body || contains(body, fn));
    return isDirect && !isAsync && bodyAround(body).isProgram() ? 'at once' : 'later';
  }

  /** Whether the function that starts the timer closes the window, or handles its `close`. */
  private get isStartedByClosing(): boolean {
    const { script, call, situation } = this;
    if (!bodyAround(call).isFunction()) return false;
    return isBesideClosing(script, call) || runsOnlyWhenClosing(situation.app, script, call);
  }

  /** For the id. A second timer is named after what it calls. */
  private get names(): string[] {
    const { script, callback } = this;
    const [firstCall] = script.calls.filter((call) => contains(callback, call));
    const noun = nounOf(callback) || (firstCall ? methodOf(firstCall) : '');
    return ['timerId', camelCase(noun, 'timerId')];
  }

  /** Whether the function that starts the timer first deals with the one that is running. */
  private get isReplaced(): boolean {
    const { script, store } = this;
    const isEarlierMention = (path: NodePath): boolean =>
      bodyAround(path) === bodyAround(this.call) &&
      path.node.end! <= store!.node.start! &&
      isSpelledAlike(this.situation.app, path, store!);
    return script.named(lastNameOf(store!)).some(isEarlierMention);
  }

  /** A clean-up for each timer that the line starts. */
  private clearEach(lifetime: Lifetime): Edit[] {
    const { script, call, store } = this;
    const slot = slotAround(script, call);
    const operands = new Operands(this.situation.app, slot);
    const id = store
      ? operands.keepAssigned(store, 'timer')
      : operands.nameResult(call, this.names);
    return [
      ...operands.edits,
      cleanUp(slot, lifetime, [`${this.clear}(${id})${script.style.end}`]),
    ];
  }

  /** One clean-up for the screen, which clears the timer that was started last. */
  private clearLatest(lifetime: Lifetime): Edit[] {
    const { script, call, store } = this;
    const { end, variable } = script.style;
    const isHere = deferredBodyAround(call) === lifetime.home;
    const slot = isHere ? slotAround(script, call) : homeSlot(script, call, lifetime);
    const clearing = (id: string): Edit => cleanUp(slot, lifetime, [`${this.clear}(${id})${end}`]);
    if (store) return [clearing(this.sharedId(store, slot.path, lifetime))];

    if (!isUnused(call)) throw new Refusal('result-out-of-reach');
    const id = script.freshName(this.names, call);
    const type = script.file.endsWith('.ts') ? ': ReturnType<typeof setTimeout>' : '';
    const statement = slotAround(script, call);
    return [
      slot.above([`${variable} ${id}${type}${end}`]),
      ...statement.preparation,
      insertion(script.file, call.node.start!, `${id} = `, RANK.startOfExpression + 1),
      clearing(id),
    ];
  }

  /**
   * The text of the place that has the id, if it is this screen's alone and `reader` can see it.
   */
  private sharedId(store: NodePath, reader: NodePath, { home }: Lifetime): string {
    const { script } = this;
    const text = store.isIdentifier() ? store.node.name : script.textOf(store);
    const [name] = text.split(/[.[]/);
    const binding = store.scope.getBinding(name);
    const isPerScreen = name === '$' || (binding && contains(home, binding.path));
    const isFixed =
      !isMember(store) ||
      (!store.node.computed && isStable(this.situation.app, store.get('object')));
    if (isPerScreen && isFixed && reader.parentPath!.scope.getBinding(name) === binding)
      return text;
    throw new Refusal('result-out-of-reach');
  }
}

export const planTimer: Planner = (leak, situation) => {
  const script = situation.app.script(leak.file);
  const starts = script.calls.filter((call) => {
    const isInterval = methodOf(call) === 'setInterval';
    const isTimer = STARTS_A_TIMER.test(script.textOf(call.get('callee')));
    return isTimer && isInterval === (leak.kind === 'interval') && argumentsOf(call).length > 0;
  });
  const calls = script.atLine(leak.line, starts);
  if (calls.length === 0) throw new Refusal('started-elsewhere');
  return together(calls.map((call) => new Timer(script, call, situation).repairs()));
};
