// Makes up arguments from what a controller reads of them: `args.book.title` gives
// `{ book: { title: 'Example' } }`. The values are plain data and empty functions, which hold
// nothing.
import type { NodePath } from '@babel/core';
import { looksLike, valueFor } from '../../app-index/guesses';
import { isMember, lastNameOf, storeOf } from '../../app-index/nodes';
import type { Script } from '../../app-index/script';
import { OF_A_LIST, OF_A_TEXT } from '../../app-index/vocabulary';
import type { Argument } from './seen-arguments';

interface Shape {
  members: Map<string, Shape>;
  isCalled?: boolean;
}

function sourceOfLeaf(name: string): string {
  const placeholder = valueFor('placeholder', name);
  if (placeholder !== undefined) return JSON.stringify(placeholder);
  return String(valueFor('argumentSource', name) ?? '"1"');
}

function sourceOf(name: string, { members, isCalled }: Shape): string {
  const names = [...members.keys()];
  if (isCalled) return 'function () {}';
  if (names.some((each) => OF_A_TEXT.test(each))) return '"Example"';
  if (names.some((each) => OF_A_LIST.test(each))) return '[]';
  if (names.includes('get') || names.includes('toJSON')) return 'new Backbone.Model({ id: 1 })';
  if (names.length === 0) return sourceOfLeaf(name);
  const properties = argumentsOf(members).map(
    ([key, source]) => `${JSON.stringify(key)}: ${source}`,
  );
  return `{ ${properties.join()} }`;
}

function argumentsOf(members: Map<string, Shape>): Argument[] {
  // Alloy's own arguments start with two underscores.
  const isWanted = (name: string): boolean =>
    !looksLike('flagArgument', name) && !name.startsWith('_');
  return [...members]
    .filter(([name]) => isWanted(name))
    .map(([name, shape]) => [name, sourceOf(name, shape)]);
}

function memberOf({ members }: Shape, name: string): Shape {
  if (!members.has(name)) members.set(name, { members: new Map() });
  return members.get(name) as Shape;
}

class ShapeReader {
  private readonly seen = new Set<NodePath>();

  /** Notes in `shape` what the script does with the value of an expression. */
  follow(path: NodePath, shape: Shape): void {
    if (this.seen.has(path)) return;
    this.seen.add(path);
    const parent = path.parentPath!;
    const store = storeOf(path);
    const name = isMember(parent) && path.key === 'object' ? lastNameOf(parent) : '';
    if (name) this.follow(parent, memberOf(shape, name));
    else if (path.key === 'callee') shape.isCalled = true;
    else if (parent.isLogicalExpression({ operator: '||' })) this.follow(parent, shape);
    else if (store) this.followStore(store, shape);
  }

  private followStore(store: NodePath, shape: Shape): void {
    if (store.isAssignmentPattern()) this.followStore(store.get('left'), shape);
    if (store.isIdentifier()) {
      const uses = store.scope.getBinding(store.node.name)?.referencePaths ?? [];
      for (const use of uses) this.follow(use, shape);
    }
    for (const property of store.isObjectPattern() ? store.get('properties') : []) {
      if (!property.isObjectProperty() || property.node.computed) continue;
      const name = lastNameOf(property.get('key'));
      if (name) this.followStore(property.get('value'), memberOf(shape, name));
    }
  }
}

/** `$.args`, or `arguments[0]` outside any function. */
function isArguments(path: NodePath): boolean {
  if (!isMember(path)) return false;
  if (path.matchesPattern('$.args')) return true;
  const isFirst = path.get('property').isNumericLiteral({ value: 0 });
  return (
    isFirst && path.get('object').isIdentifier({ name: 'arguments' }) && !path.getFunctionParent()
  );
}

export function guessArguments(scripts: Script[]): Argument[] {
  const root: Shape = { members: new Map() };
  const reader = new ShapeReader();
  for (const path of scripts.flatMap(({ paths }) => paths.filter(isArguments)))
    reader.follow(path, root);
  return argumentsOf(root.members);
}
