// The arguments in one of the app's own calls, as source text that can run anywhere in the app.
//
// `{ book: Alloy.Collections.books.get(e.itemId), onDone: refresh }` gives the collection's first
// book, and a function that does nothing. What depends on the caller's own state is left out.
import type { NodePath, types } from '@babel/core';
import {
  argumentsOf,
  type CallPath,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  stringOf,
  withoutTypes,
} from '../../app-index/nodes';
import { scriptOf } from '../../app-index/script';
import { GIVES_WITHOUT_EFFECT, PICKS_A_MEMBER, PLATFORM_GLOBALS } from '../../app-index/vocabulary';

/** A name, and the source of its value. The name is empty if the call passes no object literal. */
export type Argument = [name: string, source: string];

const NO_OPERATION = 'function () {}';
const DEEPEST = 6;

/** The function or the first value that a variable is declared with. */
function valueOf(path: NodePath): NodePath | undefined {
  const declared = path.isIdentifier() ? path.scope.getBinding(path.node.name)?.path : undefined;
  if (declared?.isFunctionDeclaration()) return declared;
  const hasValue = declared?.isVariableDeclarator() && declared.get('id').isIdentifier();
  return hasValue && declared.node.init ? (declared.get('init') as NodePath) : undefined;
}

function propertiesOf(object: NodePath<types.ObjectExpression>, depth: number): Argument[] {
  return object.get('properties').flatMap((property): Argument[] => {
    if (property.node.type === 'SpreadElement' || property.node.computed) return [];
    const key = property.get('key') as NodePath;
    const value = property.isObjectProperty() ? property.get('value') : property;
    const source = sourceOf(value, depth + 1);
    return source ? [[stringOf(key) ?? scriptOf(key).textOf(key), source]] : [];
  });
}

function sourceOfCall(call: CallPath, depth: number): string | undefined {
  const name = methodOf(call);
  const args = argumentsOf(call).map((arg) => sourceOf(arg, depth));
  const isKnown = args.every(Boolean);
  if (PICKS_A_MEMBER.test(name) && !isKnown) {
    const collection = sourceOf(receiverOf(call), depth);
    return collection && `(${collection}).at(0)`;
  }
  const callee = sourceOf(call.get('callee'), depth);
  const isHarmless = GIVES_WITHOUT_EFFECT.test(name) || PICKS_A_MEMBER.test(name);
  return callee && isHarmless && isKnown ? `${callee}(${args.join()})` : undefined;
}

/** Nothing, if the value depends on the caller's own state. */
export function sourceOf(expression: NodePath | undefined, depth = 0): string | undefined {
  if (!expression?.node || depth > DEEPEST) return undefined;
  const path = withoutTypes(expression);
  if (/^(String|Numeric|Boolean)Literal$/.test(path.type)) return scriptOf(path).textOf(path);
  if (path.isFunction()) return NO_OPERATION;
  if (path.isIdentifier())
    return PLATFORM_GLOBALS.test(path.node.name)
      ? path.node.name
      : sourceOf(valueOf(path), depth + 1);
  if (path.isObjectExpression()) {
    const members = propertiesOf(path, depth);
    return `{ ${members.map(([name, source]) => `${JSON.stringify(name)}: ${source}`).join()} }`;
  }
  if (path.isArrayExpression()) {
    const elements = path.get('elements') as NodePath[];
    return `[${elements.flatMap((each) => sourceOf(each, depth + 1) ?? []).join()}]`;
  }
  if (isCall(path)) return sourceOfCall(path, depth + 1);
  if (!isMember(path)) return undefined;
  const object = sourceOf(path.get('object'), depth + 1);
  if (!path.node.computed) return object && `(${object}).${lastNameOf(path)}`;
  return object && `(${object})[${sourceOf(path.get('property'), depth + 1) ?? 0}]`;
}

export function seenArguments(args: NodePath): Argument[] {
  const path = valueOf(args) ?? args;
  if (path.isObjectExpression()) return propertiesOf(path, 0);
  const source = sourceOf(path);
  return source ? [['', source]] : [];
}
