// Wraps expressions of a script in calls to the finder, such as `a.b` in `__anneal.on(7,a).b`.
// The number names a Site. Text is only inserted, and never a line break, so lines stay in place.
import type { Frame } from '../../build/frames';
import { frameAt, type Node } from './syntax';

/** The global through which a traced script reports. */
export const TRACER_GLOBAL = '__anneal';

/** An expression that reports as it runs. Its position is in the script as it was compiled. */
export interface Site extends Frame {
  kind: 'call' | 'property' | 'variable' | 'await' | 'missing' | 'statement' | 'pop' | 'use';
  /** The method, property or variable, if the source spells it out. */
  name: string;
  /** The source text of the receiver, then of each argument. */
  operands: string[];
  /** Which operands are object or array literals, whose members count as handed over too. */
  literals: number[];
  /** It is a call such as `on` or `addEventListener`. */
  subscribes?: boolean;
  /** It subscribes or starts a timer, so the report says so if it never runs. */
  isCovered?: boolean;
  /** It is a statement that unsubscribes. */
  undoes?: boolean;
  /** It is in a package or a copied library. */
  isInLibrary?: boolean;
  /** It reads a property for which it has a default, as in `a.b || c`. */
  hasDefault?: boolean;
}

export interface TracedScript {
  code: string;
  /** Tracing moves no line, but it does move columns. */
  originalColumn(line: number, column: number): number;
}

interface Insertion {
  offset: number;
  line: number;
  column: number;
  text: string;
}

const CLOSING = ')';

/** Where one expression ends and the next begins, the first is closed before the second opens. */
function inOrder(a: Insertion, b: Insertion): number {
  return a.offset - b.offset || Number(b.text === CLOSING) - Number(a.text === CLOSING);
}

/** `shifts` has three numbers for each insertion: its line, its column and its length. */
function columnMap(shifts: Uint32Array): TracedScript['originalColumn'] {
  return (line, column) => {
    let original = column;
    for (let at = 0; at < shifts.length && shifts[at] <= line; at += 3) {
      const start = shifts[at + 1] + 1;
      if (shifts[at] === line && start < original) {
        original = Math.max(original - shifts[at + 2], start);
      }
    }
    return original;
  };
}

export class Rewriter {
  private readonly insertions: Insertion[] = [];

  /** `hooks` names the object that the script reports to. */
  constructor(
    private readonly code: string,
    private readonly file: string,
    private readonly sites: Site[],
    private readonly hooks = TRACER_GLOBAL,
  ) {}

  textOf(node: Node): string {
    return this.code.slice(node.start!, node.end!);
  }

  /** Adds a site, and gives its number. */
  site(kind: Site['kind'], at: Node, operands: (Node | undefined)[], more?: Partial<Site>): number {
    const isLiteral = (node?: Node): boolean => /^(Object|Array)Expression$/.test(node?.type ?? '');
    this.sites.push({
      kind,
      ...frameAt(this.file, at),
      name: at.type === 'Identifier' ? at.name : '',
      operands: operands.map((operand) => (operand ? this.textOf(operand) : '')),
      literals: operands.flatMap((operand, index) => (isLiteral(operand) ? [index] : [])),
      ...more,
    });
    return this.sites.length - 1;
  }

  /** The text of a call of a hook. */
  hookCall(hook: string, argument: number | string): string {
    return `${this.hooks}.${hook}(${argument})`;
  }

  /** Passes an expression through a hook, which gives it back. */
  wrap(node: Node, hook: string, site: number): void {
    this.surround(node, node, ` ${this.hooks}.${hook}(${site},`);
  }

  /** Passes the arguments of a call through a hook. `receiver` is source text. */
  wrapArguments(args: Node[], site: number, receiver: string, hook = 'call'): void {
    this.surround(args[0], args[args.length - 1], `... ${this.hooks}.${hook}(${site},${receiver},`);
  }

  /** Puts text before a node. */
  insert(node: Node, text: string): void {
    this.insertions.push({ ...node.loc!.start, offset: node.start!, text });
  }

  result(): TracedScript {
    const insertions = this.insertions.sort(inOrder);
    let code = '';
    let copied = 0;
    for (const { offset, text } of insertions) {
      code += this.code.slice(copied, offset) + text;
      copied = offset;
    }
    const shifts = insertions.flatMap(({ line, column, text }) => [line, column, text.length]);
    return {
      code: code + this.code.slice(copied),
      originalColumn: columnMap(Uint32Array.from(shifts)),
    };
  }

  /** `opening` ends with an open parenthesis, which is closed after `last`. */
  surround(first: Node, last: Node, opening: string): void {
    this.insertions.push(
      { ...first.loc!.start, offset: first.start!, text: opening },
      { ...last.loc!.end, offset: last.end!, text: CLOSING },
    );
  }
}
