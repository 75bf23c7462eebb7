import type { types } from '@babel/core';
import type { Frame } from '../../build/frames';
import { load } from '../../build/kit';

/** The global through which a traced script reports. */
export const TRACER_GLOBAL = '__anneal';

/** An expression that may make one object refer to another. Its position is in the script as it was before tracing. */
export interface Site extends Frame {
  kind: 'call' | 'property' | 'variable' | 'await';
  /** The method, property or variable, if the source spells it out. */
  name: string;
  /** The source text of the receiver, then of each argument. */
  operands: string[];
  /** Which operands are object or array literals, whose members count as handed over too. */
  literals: number[];
}

export interface TracedScript {
  code: string;
  /** Tracing moves no line, but it does move columns. */
  originalColumn(line: number, column: number): number;
}

type Node = types.Node;
type Call = types.CallExpression | types.OptionalCallExpression | types.NewExpression;

interface Insertion {
  offset: number;
  line: number;
  column: number;
  text: string;
}

const STORING_OPERATORS = new Set(['=', '||=', '??=', '&&=']);
const PRIMITIVE =
  /^((String|Numeric|Boolean|Null|BigInt|Template)Literal|(Binary|Unary|Update)Expression)$/;
// Calls that look something up, take it out or make a new object. A failed `off` must not get the blame for its `on`.
const NOT_LINKING = new RegExp(
  '^(eval|require|indexOf|includes|has|get|delete|trigger|emit|fireEvent|off|unbind|stopListening' +
    '|clear(Timeout|Interval)|remove\\w*|create[A-Z]\\w*|is[A-Z]\\w*' +
    '|each|forEach|map|filter|find\\w*|some|every|reduce|sort|stringify|log|info|debug|warn|error)$',
);

function isMember(node: Node): node is types.MemberExpression | types.OptionalMemberExpression {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

/** The node that names what is called or assigned. V8 places a call there too. */
function namingNode(node: Node): Node {
  return isMember(node) && !node.computed ? node.property : node;
}

/** Inserts text around the expressions of one script. */
class Rewriter {
  readonly insertions: Insertion[] = [];

  constructor(
    private readonly code: string,
    private readonly file: string,
    private readonly sites: Site[],
  ) {}

  visit(node: Node): void {
    if (
      node.type === 'CallExpression' ||
      node.type === 'OptionalCallExpression' ||
      node.type === 'NewExpression'
    )
      this.call(node);
    else if (node.type === 'AssignmentExpression') this.assignment(node);
    else if (node.type === 'AwaitExpression')
      this.wrap(
        node.argument,
        node.argument,
        this.hook('store', this.site('await', node, [node.argument])),
      );
    for (const value of Object.values(node).flat() as (Node | null)[])
      if (typeof value?.type === 'string') this.visit(value);
  }

  private call({ callee, arguments: args, type }: Call): void {
    const named = namingNode(callee);
    if (callee.type === 'Import' || args.every((arg) => PRIMITIVE.test(arg.type))) return;
    if (named.type === 'Identifier' && NOT_LINKING.test(named.name)) return;
    const receiver = isMember(callee) && type !== 'NewExpression' ? callee.object : undefined;
    const id = this.site('call', named, [receiver, ...args]);
    // A plain name is read a second time, which leaves "x.y is not a function" as it was.
    const isName = receiver?.type === 'Identifier';
    if (receiver && !isName && this.canWrap(callee))
      this.wrap(receiver, receiver, this.hook('on', id));
    this.wrap(
      args[0],
      args[args.length - 1],
      `...${this.hook('call', id)}${isName ? receiver.name : 'null'},`,
    );
  }

  private assignment(node: types.AssignmentExpression): void {
    const { left, right, operator } = node;
    if (!STORING_OPERATORS.has(operator) || PRIMITIVE.test(right.type)) return;
    if (left.type === 'Identifier')
      this.wrap(node, node, this.hook('store', this.site('variable', left, [left])));
    if (!isMember(left) || !this.canWrap(left)) return;
    const id = this.site('property', namingNode(left), [left.object]);
    this.wrap(node, node, this.hook('store', id));
    this.wrap(left.object, left.object, this.hook('on', id));
  }

  /** `super` is no value, and a call around the `a?.b` of `a?.b.c` would end the short circuit early. */
  private canWrap(member: Node): boolean {
    return (
      isMember(member) &&
      member.object.type !== 'Super' &&
      (member.optional === true || !member.object.type.startsWith('Optional'))
    );
  }

  private wrap(first: Node, last: Node, opening: string): void {
    this.insertions.push(
      { ...first.loc!.start, offset: first.start!, text: opening },
      { ...last.loc!.end, offset: last.end!, text: ')' },
    );
  }

  private hook(method: string, id: number): string {
    return ` ${TRACER_GLOBAL}.${method}(${id},`;
  }

  private site(kind: Site['kind'], at: Node, operands: (Node | undefined)[]): number {
    return (
      this.sites.push({
        kind,
        file: this.file,
        line: at.loc!.start.line,
        column: at.loc!.start.column + 1,
        name: at.type === 'Identifier' ? at.name : '',
        operands: operands.map((operand) =>
          operand ? this.code.slice(operand.start!, operand.end!) : '',
        ),
        literals: operands.flatMap((operand, index) =>
          /^(Object|Array)Expression$/.test(operand?.type ?? '') ? [index] : [],
        ),
      }) - 1
    );
  }
}

function parseScript(code: string): Node | undefined {
  const { parse } = load('@babel/parser') as typeof import('@babel/parser');
  try {
    return parse(code, {
      allowReturnOutsideFunction: true,
      createParenthesizedExpressions: true,
      attachComment: false,
    }).program;
  } catch {
    // The engine reports the syntax error when it runs the script.
    return undefined;
  }
}

/** Makes a script report the objects that meet in each call and assignment, and adds those places to `sites`. */
export function instrument(code: string, file: string, sites: Site[]): TracedScript {
  const rewriter = new Rewriter(code, file, sites);
  const program = parseScript(code);
  if (program) rewriter.visit(program);
  // Where one expression ends and the next begins, the first must be closed before the second is opened.
  const insertions = rewriter.insertions.sort(
    (a, b) => a.offset - b.offset || Number(b.text === ')') - Number(a.text === ')'),
  );
  const pieces = insertions.map(
    ({ offset, text }, index) => code.slice(insertions[index - 1]?.offset ?? 0, offset) + text,
  );
  const shifts = Uint32Array.from(
    insertions.flatMap(({ line, column, text }) => [line, column, text.length]),
  );
  return {
    code: pieces.join('') + code.slice(insertions.at(-1)?.offset ?? 0),
    originalColumn(line, column) {
      let original = column;
      for (let at = 0; at < shifts.length; at += 3) {
        if (shifts[at] === line && shifts[at + 1] < original - 1)
          original = Math.max(original - shifts[at + 2], shifts[at + 1] + 1);
      }
      return original;
    },
  };
}
