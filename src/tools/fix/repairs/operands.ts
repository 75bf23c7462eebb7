// A clean-up runs later than the line that it undoes. It may repeat an expression of that line
// only if the expression will still have the same value. Any other gets a name first.
import type { NodePath } from '@babel/core';
import type { AppSource } from '../source/app-source';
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
import type { Script } from '../source/script';
import type { Slot } from '../source/slot';
import type { Splice } from '../source/splices';
import { Unrepairable } from './repair';

/** Calls that give the same object each time. */
const LOOK_UP = /^(require|instance|getView|WPATH)$/;

/** A pattern for a name as a whole word. */
export function wordPattern(name: string): string {
  return `(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`;
}

/** How often the app's text assigns to a property or global of this name. */
function countAssignments(app: AppSource, name: string): number {
  const pattern = `${wordPattern(name)}\\s*=(?![=>])`;
  return app
    .filesWith(new RegExp(pattern))
    .flatMap((file) => app.text(file).match(new RegExp(pattern, 'g')) ?? []).length;
}

export function isStable(app: AppSource, script: Script, expression: NodePath): boolean {
  const path = withoutTypes(expression);
  const isStablePart = (part: NodePath): boolean => isStable(app, script, part);
  if (path.node.type === 'TemplateLiteral')
    return (path.get('expressions') as NodePath[]).every(isStablePart);
  if (path.node.type.endsWith('Literal')) return true;
  if (path.node.type === 'BinaryExpression')
    return (
      isStablePart(path.get('left') as NodePath) && isStablePart(path.get('right') as NodePath)
    );
  if (isCall(path)) {
    const parts = [receiverOf(path) ?? [], argumentsOf(path)].flat();
    return LOOK_UP.test(methodOf(path)) && parts.every(isStablePart);
  }
  const name = lastNameOf(path);
  if (isMember(path)) {
    if (/^(Ti|Titanium)\.[A-Z][\w.]*$/.test(script.textOf(path)) && /^[A-Zi]/.test(name))
      return true;
    if (!isStablePart(path.get('object'))) return false;
    if (!name) return isStablePart(path.get('property'));
    // A controller's own objects are assigned in its own file.
    const isShared = /^(Alloy|Widget|global)\b/.test(script.textOf(path));
    if (/^(Globals|Models|Collections|CFG|Shared)$/.test(name)) return true;
    return (isShared ? countAssignments(app, name) : script.valuesOf(path).length) <= 1;
  }
  if (!name) return false;
  const binding = path.scope.getBinding(name);
  // An undeclared variable is a global, which the next visit assigns again.
  if (!binding) return script.valuesOf(path).length === 0;
  // A local variable is settled once its function has run past the last assignment to it.
  const body = bodyAround(path);
  const isEarlier = (write: NodePath): boolean =>
    bodyAround(write) === body && write.node.end! <= path.node.start!;
  const isLocal = bodyAround(binding.path) === body && !isInLoop(path);
  return binding.constant || (isLocal && binding.constantViolations.every(isEarlier));
}

/** Collects the operands of one clean-up, with the edits that name those which need it. */
export class Operands {
  readonly edits: Splice[] = [];

  constructor(
    private readonly app: AppSource,
    private readonly slot: Slot,
  ) {}

  /** Text that gives the expression's present value at any later time. */
  keep(expression: NodePath, wantedName: string): string {
    const { script } = this.slot;
    if (isStable(this.app, script, expression)) {
      const text = script.textOf(expression);
      return expression.node.extra?.parenthesized ? `(${text})` : text;
    }
    const name = script.freshName(wantedName, expression);
    this.edits.push(...this.slot.preparation, ...this.slot.hoist(expression, name));
    return name;
  }

  /** The same for the value that the statement puts in a variable or property. */
  keepAssigned(store: NodePath, wantedName: string): string {
    const text = store.isIdentifier() ? store.node.name : this.slot.script.textOf(store);
    const isConstant = store.isIdentifier() && store.scope.getBinding(text)?.constant;
    return isConstant ? text : this.keepValueOf(text, store, wantedName);
  }

  /** Reads `text` right after the statement, into a name that belongs to `store`. */
  keepValueOf(text: string, store: NodePath, wantedName: string): string {
    const { slot } = this;
    const { script } = slot;
    if (slot.path.isReturnStatement()) throw new Unrepairable('It is part of a return statement.');
    const name = script.freshName(wantedName, store);
    const declaration = `${slot.constant} ${name} = ${text}${script.style.end}`;
    this.edits.push(...slot.preparation, slot.after([declaration]));
    return name;
  }

  /** Names the result of a call, which the statement had no use for. */
  nameResult(call: NodePath, wantedName: string): string {
    const { slot } = this;
    const isWhole = slot.path === call || (slot.path === call.parentPath && isUnused(call));
    if (!isWhole)
      throw new Unrepairable('Its result is passed on, so no clean-up here can reach it.');
    const name = slot.script.freshName(wantedName, call);
    this.edits.push(...slot.preparation, slot.prefix(`${slot.constant} ${name} = `));
    return name;
  }
}

/** Such as 'onKeyboardChange' for 'on' and 'keyboard:change'. */
export function camelCase(...parts: string[]): string {
  const [first, ...rest] = parts.flatMap((part) => part.match(/[A-Za-z0-9]+/g) ?? []);
  return first + rest.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
}
