// The arguments in one of the app's own calls, as source text that can run anywhere in the app.
//
// `{ book: Alloy.Collections.books.get(e.itemId), onDone: refresh }` gives the collection's first
// book, and a function that does nothing. What depends on the caller's own state is left out.
import { calledName, type Node, walk } from '../trace/syntax';

/** A name, and the source of its value. The name is empty if the call passes no object literal. */
export type Argument = [name: string, source: string];

const GLOBALS = /^(Alloy|Ti|Titanium|L|_|Backbone|require|JSON)$/;
/** Calls that only look something up, or make an object that nothing else holds. */
const HARMLESS =
  /^(L|require|instance|first|last|toJSON|clone|parse|create(Model|Collection)|get(String|Object|Int|Bool|List|Double))$/;
const PICKS_A_MEMBER = /^(at|get|getByCid|findWhere)$/;
const NO_OPERATION = 'function () {}';
const DEEPEST = 6;

export class SeenArguments {
  private declarations?: { name: string; start: number; value: Node }[];

  constructor(
    private readonly code: string,
    private readonly program: Node,
  ) {}

  of(args: Node): Argument[] {
    const node = args.type === 'Identifier' ? (this.valueOf(args) ?? args) : args;
    if (node.type === 'ObjectExpression') return this.propertiesOf(node, 0);
    const source = this.sourceOf(node, 0);
    return source ? [['', source]] : [];
  }

  private propertiesOf(node: Node & { type: 'ObjectExpression' }, depth: number): Argument[] {
    return node.properties.flatMap((property): Argument[] => {
      if (property.type === 'SpreadElement' || property.computed) return [];
      const name = this.textOf(property.key).replace(/^["']|["']$/g, '');
      const source =
        property.type === 'ObjectMethod' ? NO_OPERATION : this.sourceOf(property.value, depth + 1);
      return source ? [[name, source]] : [];
    });
  }

  private sourceOf(node: Node | null | undefined, depth: number): string | undefined {
    if (!node || depth > DEEPEST) return undefined;
    if (/^(String|Numeric|Boolean)Literal$/.test(node.type)) return this.textOf(node);
    if (node.type.includes('Function')) return NO_OPERATION;
    switch (node.type) {
      case 'Identifier':
        return GLOBALS.test(node.name) ? node.name : this.sourceOf(this.valueOf(node), depth + 1);
      case 'ObjectExpression': {
        const members = this.propertiesOf(node, depth);
        return `{ ${members.map(([name, source]) => `${JSON.stringify(name)}: ${source}`).join()} }`;
      }
      case 'ArrayExpression':
        return `[${node.elements.flatMap((each) => this.sourceOf(each, depth + 1) ?? []).join()}]`;
      case 'MemberExpression': {
        const object = this.sourceOf(node.object, depth + 1);
        if (!node.computed) return object && `(${object}).${this.textOf(node.property)}`;
        return object && `(${object})[${this.sourceOf(node.property, depth + 1) ?? 0}]`;
      }
      case 'CallExpression':
        return this.sourceOfCall(node, depth + 1);
      default:
        return undefined;
    }
  }

  private sourceOfCall(call: Node & { type: 'CallExpression' }, depth: number): string | undefined {
    const { callee } = call;
    const name = calledName(call);
    const args = call.arguments.map((arg) => this.sourceOf(arg, depth));
    const isKnown = args.every(Boolean);
    if (PICKS_A_MEMBER.test(name) && callee.type === 'MemberExpression' && !isKnown) {
      const collection = this.sourceOf(callee.object, depth);
      return collection && `(${collection}).at(0)`;
    }
    const source = this.sourceOf(callee, depth);
    const isHarmless = HARMLESS.test(name) || PICKS_A_MEMBER.test(name);
    return source && isHarmless && isKnown ? `${source}(${args.join()})` : undefined;
  }

  /** The declaration of that name which comes last before the use. Scopes are not told apart. */
  private valueOf({ name, start }: Node & { type: 'Identifier' }): Node | undefined {
    const all = (this.declarations ??= this.findDeclarations()).filter(
      (each) => each.name === name,
    );
    return (all.filter((each) => each.start < start!).at(-1) ?? all.at(0))?.value;
  }

  private findDeclarations(): { name: string; start: number; value: Node }[] {
    const found: { name: string; start: number; value: Node }[] = [];
    walk(this.program, (node) => {
      if (node.type === 'FunctionDeclaration' && node.id) {
        found.push({ name: node.id.name, start: node.start!, value: node });
      } else if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init) {
        found.push({ name: node.id.name, start: node.start!, value: node.init });
      }
    });
    return found;
  }

  private textOf(node: Node): string {
    return this.code.slice(node.start!, node.end!);
  }
}
