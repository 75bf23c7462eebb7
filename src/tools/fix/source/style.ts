// How a script is written, so that the lines which are added to it look like its own.
import type { NodePath } from '@babel/core';

export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

function commonest(values: string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The white space at the start of the line that holds `offset`. */
export function indentAt(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && !'\r\n'.includes(text[start - 1])) start--;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? '';
}

/** What each block adds to the indentation of the line that opens it. */
function indentSteps(text: string, paths: NodePath[]): string[] {
  return paths.flatMap((path) => {
    const first = path.isBlockStatement() ? path.node.body[0] : undefined;
    if (!first) return [];
    const outer = indentAt(text, path.node.start!);
    const inner = indentAt(text, first.start!);
    return inner.length > outer.length && inner.startsWith(outer) ? inner.slice(outer.length) : [];
  });
}

export class Style {
  /** One level of indentation. */
  readonly step: string;
  /** A semicolon, or nothing in a script that leaves them out. */
  readonly end: string;
  private readonly quoteMark: string;
  private readonly usesArrows: boolean;
  private readonly usesConst: boolean;
  private readonly functionKeyword: string;

  constructor(text: string, paths: NodePath[]) {
    const textsOf = (test: (path: NodePath) => boolean): string[] =>
      paths.filter(test).map(({ node }) => text.slice(node.start!, node.end!));
    const strings = textsOf((path) => path.isStringLiteral());
    const statements = textsOf((path) => path.isExpressionStatement());
    const arrows = textsOf((path) => path.isArrowFunctionExpression());
    const functions = textsOf(
      (path) => path.isFunctionExpression() && path.listKey === 'arguments',
    );
    const declarations = textsOf((path) => path.isVariableDeclaration());
    const isModern =
      arrows.length > 0 ||
      declarations.some((each) => !each.startsWith('var')) ||
      paths.some((path) => path.isImportDeclaration() || path.isTypeScript());

    this.step =
      commonest(indentSteps(text, paths)) ?? /^(\t| {2,4})(?=\w)/m.exec(text)?.[1] ?? '\t';
    this.end = commonest(statements.map((each) => (each.endsWith(';') ? ';' : ''))) ?? ';';
    this.quoteMark = commonest(strings.map((each) => each[0])) ?? "'";
    this.usesArrows = isModern && arrows.length >= functions.length;
    this.usesConst = isModern && commonest(declarations.map((each) => each.slice(0, 3))) !== 'var';
    this.functionKeyword = commonest(text.match(/\bfunction ?(?=\()/g) ?? []) ?? 'function ';
  }

  quote(text: string): string {
    return this.quoteMark + text + this.quoteMark;
  }

  /** The keyword for a name that is given its value once. */
  get constant(): string {
    return this.usesConst ? 'const' : 'var';
  }

  get variable(): string {
    return this.usesConst ? 'let' : 'var';
  }

  indented(lines: string[]): string[] {
    return lines.map((line) => this.step + line);
  }

  /** The lines of a statement that puts a function without parameters in a property. */
  assignmentOfFunction(place: string, body: string[]): string[] {
    const head = this.usesArrows ? '() =>' : `${this.functionKeyword}()`;
    return [`${place} = ${head} {`, ...this.indented(body), `}${this.end}`];
  }

  /** The lines of a statement that calls a function with a callback as its last argument. */
  callWithCallback(opening: string, parameters: string, body: string[]): string[] {
    const isOneExpression = body.length === 1 && !body[0].startsWith('if ');
    if (this.usesArrows && isOneExpression)
      return [`${opening}(${parameters}) => ${body[0].replace(/;$/, '')})${this.end}`];
    const head = this.usesArrows ? `(${parameters}) =>` : `${this.functionKeyword}(${parameters})`;
    return [`${opening}${head} {`, ...this.indented(body), `})${this.end}`];
  }
}
