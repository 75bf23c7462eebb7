// Follows values through the app: where a value goes, and where one may have come from. It goes
// through variables, properties, exports, the parameters of the app's functions and their results.
import type { NodePath } from '@babel/core';
import type { SourcePosition } from '../build/positions';
import { ANY_KEY } from './access';
import type { AppIndex } from './app-index';
import {
  bodyAround,
  callGiven,
  type CallPath,
  type FunctionPath,
  isCall,
  isMember,
  keyOf,
  lastNameOf,
  methodOf,
  type Node,
  receiverOf,
  storeOf,
  withoutTypes,
  withTypes,
} from './nodes';
import {
  idOfPlace,
  type Place,
  placeAt,
  placeOfBinding,
  positionOfNode,
  type Reference,
  referencesTo,
} from './references';
import { scriptOf } from './script';
import { CREATES_A_CONTROLLER } from './vocabulary';

/** A place at which a value is used, and not just passed on. */
export interface Use extends SourcePosition {
  /** None in markup, in a style, or in a script that does not parse. */
  path?: NodePath;
}

/** So that a value with a common name, such as `data`, is not followed through the whole app. */
const MOST_PLACES = 12;

/** Whether an expression only gives its value to the one around it, as in `a || b`. */
function isPassedUp({ parentPath, key }: NodePath): boolean {
  if (parentPath!.isLogicalExpression())
    return key === 'right' || parentPath.node.operator !== '&&';
  if (parentPath!.isConditionalExpression()) return key !== 'test';
  return parentPath!.isAwaitExpression() || parentPath!.isParenthesizedExpression();
}

/** The declaration that `import { a }` or `const { a } = b` makes. */
const isDeclared = (path: NodePath): boolean =>
  path.parentPath!.isImportSpecifier() ||
  (path.isIdentifier() && path.parentPath.parentPath!.isObjectPattern());

/**
 * Whether an object literal is given whole to a call, as in `client.send(params)`. Its members may
 * then be used without being named. A controller's arguments are read by name.
 */
function isHandedOn(object: NodePath): boolean {
  if (!object.isObjectExpression()) return false;
  if (object.key === 'value') return isHandedOn(object.parentPath.parentPath!);
  const store = storeOf(object);
  const binding = store?.isIdentifier() ? store.scope.getBinding(store.node.name) : undefined;
  return [object, ...(binding?.referencePaths ?? [])].some((each) => {
    const call = callGiven(each);
    return call !== undefined && !CREATES_A_CONTROLLER.test(methodOf(call));
  });
}

class Flow {
  readonly uses: Use[] = [];
  private readonly seenPaths = new Set<Node>();
  private readonly seenPlaces = new Set<string>();

  constructor(
    private readonly index: AppIndex,
    private readonly isExempt: (read: NodePath) => boolean,
  ) {}

  /** False if there are too many places to follow. */
  fromPlace(place: Place): boolean {
    const id = idOfPlace(place);
    if (this.seenPlaces.has(id)) return true;
    if (this.seenPlaces.size >= MOST_PLACES) return false;
    this.seenPlaces.add(id);
    for (const reference of referencesTo(this.index, place))
      if (!reference.isWrite) this.fromRead(reference);
    return true;
  }

  fromValue(expression: NodePath): void {
    const path = withTypes(expression);
    if (this.seenPaths.has(path.node) || this.isExempt(expression)) return;
    this.seenPaths.add(path.node);
    if (!this.follows(path)) this.uses.push({ ...positionOfNode(path), path });
  }

  private fromRead({ file, line, path }: Reference): void {
    if (!path) this.uses.push({ file, line });
    else if (!isDeclared(path)) this.fromValue(path);
    else if (!this.into(path)) this.uses.push({ file, line, path });
  }

  /** Follows a value one step. False if it ends here. */
  private follows(path: NodePath): boolean {
    const parent = path.parentPath!;
    if (isPassedUp(path)) {
      this.fromValue(parent);
      return true;
    }
    const store = storeOf(path);
    if (store && parent.isAssignmentExpression()) this.fromValue(parent);
    if (store) return this.into(store);
    if (path.key === 'value' && parent.isProperty())
      return this.into(parent) && !isHandedOn(parent.parentPath);
    if (parent.isExportSpecifier()) return true;
    const isResult = parent.isReturnStatement() || (parent.isFunction() && path.key === 'body');
    if (isResult) return this.outOf(bodyAround(path));
    const call = callGiven(path);
    return call !== undefined && this.intoParameters(call, path.key as number);
  }

  private into(store: NodePath): boolean {
    const place = placeAt(this.index, store);
    const isKeyed = place?.kind === 'property' && place.key === ANY_KEY;
    return place !== undefined && !isKeyed && this.fromPlace(place);
  }

  private outOf(body: NodePath): boolean {
    if (!body.isFunction()) return false;
    const uses = usesOfFunction(this.index, body);
    const calls = uses.flatMap(({ path }) => (path?.key === 'callee' ? path.parentPath! : []));
    for (const call of calls) this.fromValue(call);
    return uses.every(({ path }) => path?.key === 'callee' || (path && isDropped(path)));
  }

  private intoParameters(call: CallPath, position: number): boolean {
    const functions = functionsCalledBy(this.index, call);
    const isIndirect = /^(call|apply)$/.test(methodOf(call));
    if (functions.length === 0 || isIndirect) return false;
    return functions.every((fn) => {
      const parameter = (fn.get('params') as NodePath[])[position];
      return parameter?.isIdentifier() && this.into(parameter);
    });
  }
}

/** Whether nothing is done with a value, as with that of an assignment on its own. */
function isDropped(path: NodePath): boolean {
  return path.parentPath!.isExpressionStatement();
}

/**
 * Every use of what is read from a place. A read for which `isExempt` is true is left out, with
 * all that follows from it.
 */
export function usesOfPlaces(
  index: AppIndex,
  places: Place[],
  isExempt: (read: NodePath) => boolean = () => false,
): Use[] {
  const flow = new Flow(index, isExempt);
  for (const place of places) flow.fromPlace(place);
  return flow.uses;
}

/** The same for the value of one expression. */
export function usesOfValue(
  index: AppIndex,
  value: NodePath,
  isExempt: (read: NodePath) => boolean = () => false,
): Use[] {
  const flow = new Flow(index, isExempt);
  flow.fromValue(value);
  return flow.uses;
}

const functionUses = new WeakMap<Node, Use[]>();

/** Where a function is called or handed on, under any name and in any file. */
export function usesOfFunction(index: AppIndex, fn: FunctionPath): Use[] {
  if (!functionUses.has(fn.node)) {
    // Set first, for a function that gives itself.
    functionUses.set(fn.node, []);
    const name = fn.isFunctionDeclaration() ? (fn.get('id') as NodePath) : fn;
    const scope = fn.parentPath.scope;
    const binding = name.node && name !== fn ? scope.getBinding(lastNameOf(name)) : undefined;
    const place = binding ? placeOfBinding(index, binding) : fn.isMethod() && placeAt(index, fn);
    functionUses.set(fn.node, place ? usesOfPlaces(index, [place]) : usesOfValue(index, fn));
  }
  return functionUses.get(fn.node)!;
}

/** The calls of a function, in any file. */
export function callersOf(index: AppIndex, fn: FunctionPath): CallPath[] {
  return usesOfFunction(index, fn).flatMap(({ path }) =>
    path?.key === 'callee' && isCall(path.parentPath) ? path.parentPath : [],
  );
}

/** The place that an import or a pattern takes a variable from. */
function sourceOfVariable(index: AppIndex, variable: NodePath): Place | undefined {
  const declaration = variable.scope.getBinding(lastNameOf(variable))?.path;
  const isTaken =
    declaration?.isImportSpecifier() ||
    (declaration?.isVariableDeclarator() && declaration.get('id').isObjectPattern());
  const access = isTaken ? index.accesses.accessOf(variable) : undefined;
  const key = access?.keys.at(-1);
  if (!access || key === undefined) return undefined;
  return { kind: 'property', object: { ...access, keys: access.keys.slice(0, -1) }, key };
}

/** The places that may have the same value as an expression, because one is given the other's. */
export function placesBehind(index: AppIndex, expression: NodePath): Place[] {
  const places = new Map<string, Place>();
  const visit = (value: NodePath): void => {
    const path = withoutTypes(value);
    if (path.isLogicalExpression() || path.isAssignmentExpression())
      for (const side of ['left', 'right']) visit(path.get(side) as NodePath);
    const source = path.isIdentifier() ? sourceOfVariable(index, path) : undefined;
    const place = source ?? (path.isMethod() ? undefined : placeAt(index, path));
    if (!place || places.has(idOfPlace(place)) || places.size >= MOST_PLACES) return;
    places.set(idOfPlace(place), place);
    for (const { value: given } of referencesTo(index, place)) if (given) visit(given);
  };
  visit(expression);
  return [...places.values()];
}

/** Whether a write is surely of the same property as a read, and not of a namesake. */
function isSureWrite(index: AppIndex, place: Place, { path }: Reference): boolean {
  if (place.kind !== 'property' || !path || path.isIdentifier()) return true;
  const written = placeAt(index, path);
  return (
    place.object !== undefined && written !== undefined && idOfPlace(written) === idOfPlace(place)
  );
}

/** The app's functions that an expression stands for, in any file. Namesakes elsewhere do not count. */
export function functionsBehind(
  index: AppIndex,
  expression: NodePath,
  seen = new Set<Node>(),
): FunctionPath[] {
  const path = withoutTypes(expression);
  if (seen.has(path.node)) return [];
  seen.add(path.node);
  if (path.isFunction()) return [path];
  const source = path.isIdentifier() ? sourceOfVariable(index, path) : undefined;
  const place =
    source ?? (path.isIdentifier() || isMember(path) ? placeAt(index, path) : undefined);
  const written = (place ? referencesTo(index, place) : [])
    .filter((reference) => reference.value && isSureWrite(index, place!, reference))
    .flatMap(({ value }) => functionsBehind(index, value!, seen));
  return written.length > 0 ? [...new Set(written)] : scriptOf(path).functionsOf(path);
}

/** The app's functions that a call runs. */
export function functionsCalledBy(index: AppIndex, call: CallPath): FunctionPath[] {
  const isIndirect = /^(call|apply)$/.test(methodOf(call));
  const callee: NodePath = (isIndirect && receiverOf(call)) || call.get('callee');
  const root = index.accesses.accessOf(callee);
  const isForeign = root?.kind === 'package' || (root?.kind === 'global' && root.root === 'Ti');
  return isForeign ? [] : functionsBehind(index, callee);
}

/** What a script exports, by name, with the write that does so. */
export function exportsOf(index: AppIndex, file: string): Map<string, Reference> {
  const script = index.script(file);
  const object = index.accesses.exportsOf(script);
  const written = script.paths.filter(
    (path) => keyOf(path) || path.key === 'left' || path.key === 'id',
  );
  const keys = new Set(written.map((path) => keyOf(path) || lastNameOf(path)));
  return new Map(
    [...keys].filter(Boolean).flatMap((key) => {
      const place: Place = { kind: 'property', object, key };
      const write = referencesTo(index, place).find(
        (each) => each.file === file && each.value && isSureWrite(index, place, each),
      );
      return write ? [[key, write] as const] : [];
    }),
  );
}
