import type { NodePath, types } from '@babel/core';
import { babel } from '../build/kit';
import { append } from '../build/lists';
import { parseModern } from '../build/lower';
import {
  argumentsOf,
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
} from './nodes';

/** Calls that give a function which calls the one that they were given. */
const WRAPS_A_FUNCTION = /^(bind|debounce|throttle|once|partial|after|memoize)$/;

const byProgram = new WeakMap<Node, Script>();

/** The script that a node is in. */
export function scriptOf(path: NodePath): Script {
  return byProgram.get(path.scope.getProgramParent().block)!;
}

/** One parsed source file of the app. */
export class Script {
  readonly ast: types.File;
  /** Every node, in the order of the text. The first is the program. */
  readonly paths: NodePath[] = [];
  readonly calls: CallPath[];
  private byName?: Map<string, NodePath[]>;

  /** `controller` is the name of the Alloy controller that the file defines, if it does. */
  constructor(
    readonly file: string,
    readonly text: string,
    readonly controller: string | undefined,
    legacyDecorators: boolean,
  ) {
    this.ast = parseModern(text, file, legacyDecorators);
    babel().traverse(this.ast, { enter: (path) => void this.paths.push(path) });
    this.calls = this.paths.filter(isCall);
    byProgram.set(this.ast.program, this);
  }

  textOf({ node }: NodePath): string {
    return this.text.slice(node.start!, node.end!);
  }

  /**
   * The identifiers, member expressions, imports and members of objects and classes that have this
   * name. The empty name gives the member expressions whose key is computed.
   */
  named(name: string): NodePath[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const path of this.paths) {
        const imported = path.isImportSpecifier() && lastNameOf(path.get('imported'));
        if (path.isIdentifier() || isMember(path)) append(this.byName, lastNameOf(path), path);
        else if (imported || keyOf(path)) append(this.byName, imported || keyOf(path), path);
      }
    }
    return this.byName.get(name) ?? [];
  }

  /**
   * Those of `paths` that a report means by a line: the ones that start there, or whose method is
   * named there. If there are none, those in a statement that spans the line.
   */
  atLine<Path extends NodePath>(line: number, paths: Path[]): Path[] {
    const namedAt = (path: NodePath): number | undefined =>
      isCall(path) ? path.node.callee.loc?.end.line : path.node.loc?.start.line;
    const named = paths.filter((path) => namedAt(path) === line);
    if (named.length > 0) return named;
    const statement = this.paths
      .filter((path) => path.isStatement() && !path.isBlockStatement())
      .filter(({ node: { loc } }) => loc!.start.line <= line && line <= loc!.end.line)
      .at(-1);
    return paths.filter((path) => path.getStatementParent()?.node === statement?.node);
  }

  /** Whether `$` is the controller at this place. TypeScript's `declare const $` hides nothing. */
  seesController(path: NodePath): boolean {
    const declaration = path.scope.getBinding('$')?.path.parent;
    const isHidden = declaration && !('declare' in declaration && declaration.declare);
    return this.controller !== undefined && !isHidden;
  }

  /** The expressions and declarations in this file that give a variable or property its value. */
  valuesOf(path: NodePath): NodePath[] {
    const name = lastNameOf(path);
    const binding = path.isIdentifier() ? path.scope.getBinding(name) : undefined;
    const isSame = (store: NodePath): boolean => {
      if (lastNameOf(store) !== name) return false;
      return isMember(path) ? isMember(store) : store.scope.getBinding(name) === binding;
    };
    return this.paths.filter((each) => {
      if (each.isFunctionDeclaration()) return each.node === binding?.path.node;
      const store = storeOf(each);
      if (store) return name !== '' && isSame(store);
      const member = each.key === 'value' ? each.parent : each.node;
      const isMethod = each.isMethod() || each.key === 'value';
      const key = isMethod && 'key' in member ? member.key : undefined;
      return isMember(path) && key?.type === 'Identifier' && key.name === name;
    });
  }

  /** The functions of this file that an expression may stand for. */
  functionsOf(expression: NodePath, seen = new Set<Node>()): FunctionPath[] {
    const path = withoutTypes(expression);
    if (seen.has(path.node)) return [];
    seen.add(path.node);
    if (path.isFunction()) return [path];
    return this.originsOf(path).flatMap((origin) => this.functionsOf(origin, seen));
  }

  private originsOf(path: NodePath): NodePath[] {
    if (isCall(path)) {
      const isWrapper = WRAPS_A_FUNCTION.test(methodOf(path));
      return isWrapper ? [receiverOf(path) ?? [], argumentsOf(path)].flat() : [];
    }
    if (path.isObjectExpression()) {
      const members: NodePath[] = path.get('properties');
      return members.map((each) => (each.isObjectProperty() ? each.get('value') : each));
    }
    return lastNameOf(path) ? this.valuesOf(path) : [];
  }
}
