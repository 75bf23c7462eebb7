// A clean-up runs later than the line that it undoes. It may repeat an expression of that line
// only if the expression will still have the same value. Any other gets a name first.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  isCall,
  isInLoop,
  isMember,
  isUnused,
  lastNameOf,
  methodOf,
  receiverOf,
  withoutTypes,
} from '../../app-index/nodes';
import { placeAt, referencesTo } from '../../app-index/references';
import { Refusal } from '../refusals';
import { isSpelledAlike } from '../safety/readers';
import type { AppSource } from '../source/app-source';
import type { Slot } from '../source/slot';
import type { Splice } from '../source/splices';
import { namesFor } from './names';

/** Calls that give the same object each time. */
const LOOK_UP = /^(require|instance|getView|WPATH)$/;

/** Whether the app gives a property or a global one value for good. */
function isSetOnce(app: AppSource, path: NodePath): boolean {
  const writes = referencesTo(app, placeAt(app, path)!).filter(
    (each) => each.isWrite && isSpelledAlike(app, each.path!, path),
  );
  const [write, ...others] = writes;
  if (!write || others.length > 0) return !write;
  // What a screen puts in a shared place, its next visit replaces.
  const writer = app.controllerOf(write.file) ?? 'index';
  const isShared = /^(global|module)$/.test(app.accesses.accessOf(path)?.kind ?? '');
  const keepsWhatIsThere = write.value?.isLogicalExpression() ?? false;
  return !isShared || writer === 'index' || keepsWhatIsThere;
}

export function isStable(app: AppSource, expression: NodePath): boolean {
  const path = withoutTypes(expression);
  const areStable = (parts: NodePath[]): boolean => parts.every((part) => isStable(app, part));
  if (path.isTemplateLiteral()) return areStable(path.get('expressions'));
  if (path.node.type.endsWith('Literal')) return true;
  if (path.isBinaryExpression()) return areStable([path.get('left'), path.get('right')]);
  if (isCall(path))
    return (
      LOOK_UP.test(methodOf(path)) && areStable([receiverOf(path) ?? [], argumentsOf(path)].flat())
    );
  const name = lastNameOf(path);
  if (isMember(path)) {
    if (!isStable(app, path.get('object'))) return false;
    if (!name) return isStable(app, path.get('property'));
    // Ti's modules are named with capitals, and its other properties change by themselves.
    if (app.nameOf(path)?.startsWith('Ti.')) return /^([A-Z]|iOS)/.test(name);
    return /^Alloy\.\w+$/.test(app.nameOf(path) ?? '') || isSetOnce(app, path);
  }
  if (!name) return false;
  const binding = path.scope.getBinding(name);
  if (!binding) return name === '$' || isSetOnce(app, path);
  // A local variable is settled once its function has run past the last assignment to it.
  const body = bodyAround(path);
  const isEarlier = (write: NodePath): boolean =>
    bodyAround(write) === body && write.node.end! <= path.node.start!;
  const isLocal = bodyAround(binding.path) === body && !isInLoop(path);
  const isSharedByALoop = binding.kind === 'var' && isInLoop(binding.path);
  return (
    (binding.constant && !isSharedByALoop) ||
    (isLocal && binding.constantViolations.every(isEarlier))
  );
}

/** Collects the operands of one clean-up, with the edits that name those which need it. */
export class Operands {
  readonly edits: Splice[] = [];

  constructor(
    private readonly app: AppSource,
    private readonly slot: Slot,
  ) {}

  /** Text that gives the expression's present value at any later time. */
  keep(expression: NodePath, role: string): string {
    const { script } = this.slot;
    if (isStable(this.app, expression)) {
      const text = script.textOf(expression);
      return expression.node.extra?.parenthesized ? `(${text})` : text;
    }
    const name = script.localName(namesFor(expression, role), expression);
    this.edits.push(...this.slot.preparation, ...this.slot.hoist(expression, name));
    return name;
  }

  /** The same for the value that the statement puts in a variable or property. */
  keepAssigned(store: NodePath, role: string): string {
    const text = store.isIdentifier() ? store.node.name : this.slot.script.textOf(store);
    const binding = store.isIdentifier() ? store.scope.getBinding(text) : undefined;
    const isConstant = binding?.constant && !(binding.kind === 'var' && isInLoop(store));
    return isConstant ? text : this.keepValueOf(text, store, namesFor(store, role));
  }

  /** Reads `text` right after the statement, into a name that belongs to `store`. */
  keepValueOf(text: string, store: NodePath, wantedNames: string[]): string {
    const { slot } = this;
    const { script } = slot;
    if (slot.path.isReturnStatement()) throw new Refusal('inside-an-expression');
    const name = script.localName(wantedNames, store);
    const declaration = `${slot.constant} ${name} = ${text}${script.style.end}`;
    this.edits.push(...slot.preparation, slot.after([declaration]));
    return name;
  }

  /** Names the result of a call, which the statement had no use for. */
  nameResult(call: NodePath, wantedNames: string[]): string {
    const { slot } = this;
    const isWhole = slot.path === call || (slot.path === call.parentPath && isUnused(call));
    if (!isWhole) throw new Refusal('result-out-of-reach');
    const name = slot.script.localName(wantedNames, call);
    this.edits.push(...slot.preparation, slot.prefix(`${slot.constant} ${name} = `));
    return name;
  }
}
