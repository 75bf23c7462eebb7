// A place beside which statements can be added. Usually that is a statement in a block. The body
// of an `if` or an arrow function without braces gets braces, and `a && b()` becomes an `if`.
import type { NodePath } from '@babel/core';
import { bodyAround, isInLoop } from '../../app-index/nodes';
import type { Script } from './script';
import { insertion, RANK, replacement, type Splice } from './splices';
import { indentAt, lineEndOf } from './style';

const REST_OF_LINE = /^[ \t]*(?:\/\*.*?\*\/[ \t]*)*(?:\/\/.*)?(?=[\r\n]|$)/;
const SIMPLE_STATEMENT = /^(Expression|Return)Statement$|^VariableDeclaration$/;

/** The `;` of `function f() {};` is a statement, but reads as the end of the one before. */
function isStray(path: NodePath): boolean {
  if (!path.inList || !path.isEmptyStatement()) return false;
  return path.getPrevSibling().node?.loc!.end.line === path.node.loc!.start.line;
}

export class Slot {
  /** What has to change before anything can be added. */
  readonly preparation: Splice[] = [];
  private readonly start: number;
  private readonly end: number;
  private readonly eol: string;
  private indent: string;
  /** It shares its line with other code, so what is added stays on that line. */
  private isInline: boolean;

  /** The slot that runs whenever an expression does, if there is one. */
  static around(script: Script, expression: NodePath): Slot | undefined {
    for (let path = expression; path.parentPath; path = path.parentPath) {
      const parent = path.parentPath;
      if (path.isStatement()) {
        const statement = parent.isExportNamedDeclaration() ? parent : path;
        const isInBody = statement.inList || /^(body|consequent|alternate)$/.test(String(path.key));
        return isInBody && SIMPLE_STATEMENT.test(path.type)
          ? new Slot(script, statement)
          : undefined;
      }
      if (parent.isArrowFunctionExpression()) return new Slot(script, path);
      if (parent.isLogicalExpression() && path.key === 'right') {
        const isGuarded =
          parent.node.operator === '&&' && parent.parentPath.isExpressionStatement();
        return isGuarded && parent.parentPath.inList ? new Slot(script, path) : undefined;
      }
      if (parent.isConditionalExpression() && path.key !== 'test') return undefined;
      if (parent.isFunction() || parent.isClassBody()) return undefined;
    }
    return undefined;
  }

  constructor(
    readonly script: Script,
    readonly path: NodePath,
  ) {
    const { text } = script;
    const first = isStray(path) ? path.getPrevSibling() : path;
    const last = path.inList && isStray(path.getNextSibling()) ? path.getNextSibling() : path;
    this.start = first.node.start!;
    this.end = last.node.end!;
    // A file may mix its line ends.
    this.eol = lineEndOf(text.slice(this.end) + text);
    this.indent = indentAt(text, this.start);
    this.isInline = !this.startsItsLine(this.start) || this.restOfLine(this.end) === undefined;
    if (!path.inList) this.addBraces();
    else if (this.isInline) this.unfoldBlock();
  }

  /** The keyword for a name whose value a closure must keep. In a loop, `var` would not do. */
  get constant(): string {
    return isInLoop(this.path) ? 'const' : this.script.style.constant;
  }

  /**
   * Slots have the same run if they are in one block, with nothing between them that could leave
   * it. What belongs after each of them may then go after the last.
   */
  get run(): string {
    if (!this.path.inList) return `alone at ${this.start}`;
    const { start: blockStart } = this.path.parent;
    const body = bodyAround(this.path);
    const exits = this.script.paths.filter(
      (each) =>
        (each.isCompletionStatement() || each.isAwaitExpression()) &&
        each.node.start! <= this.start &&
        bodyAround(each) === body,
    );
    return `${this.path.parent.type} at ${blockStart} after ${exits.length} exits`;
  }

  /** What follows each line that is put before the statement. */
  get separator(): string {
    return this.isInline ? ' ' : this.eol + this.indent;
  }

  before(lines: string[]): Splice {
    const text = this.join(lines) + this.separator;
    return insertion(this.script.file, this.start, text, RANK.beforeStatement);
  }

  /** Like `before`, but the comment that describes the statement stays with it. */
  above(lines: string[]): Splice {
    let top = this.path.node.loc!.start.line;
    let start = this.start;
    for (const comment of [...(this.path.node.leadingComments ?? [])].reverse()) {
      if (comment.loc!.end.line < top - 1 || !this.startsItsLine(comment.start!)) break;
      top = comment.loc!.start.line;
      start = comment.start!;
    }
    return this.isInline ? this.before(lines) : { ...this.before(lines), start, end: start };
  }

  /**
   * With `standsApart`, blank lines are around them. Nothing runs after a `return`, so there the
   * lines go before.
   */
  after(lines: string[], standsApart = false): Splice {
    if (this.path.isReturnStatement()) return this.before(lines);
    const { file, text } = this.script;
    if (this.isInline) {
      const isEnded = text[this.end - 1] === ';' || this.path.isFunctionDeclaration();
      return insertion(
        file,
        this.end,
        `${isEnded ? '' : ';'} ${this.join(lines)}`,
        RANK.afterStatement,
      );
    }
    const gap = standsApart && this.path.inList ? this.eol : '';
    const isCrowded = /^(\r\n|\n|\r)[ \t]*\S/.test(text.slice(this.lastOffset));
    const added = gap + this.separator + this.join(lines) + (isCrowded ? gap : '');
    return insertion(file, this.lastOffset, added, RANK.afterStatement);
  }

  /** Puts text at the very start of the statement, after any lines that were put before it. */
  prefix(text: string): Splice {
    return insertion(this.script.file, this.start, text, RANK.startOfExpression);
  }

  /** Takes an expression out of the statement, and gives it a name on a line before. */
  hoist(expression: NodePath, name: string): Splice[] {
    const { file, style } = this.script;
    const start = expression.node.start!;
    const end = expression.node.end!;
    const before = `${this.constant} ${name} = `;
    const inPlace = replacement(file, start, end, name);
    if (start === this.start || !this.script.textOf(expression).includes('{')) {
      return [this.before([before + this.script.textOf(expression) + style.end]), inPlace];
    }
    // Other repairs may have edits inside a function, and those have to move with it.
    const after = (this.isInline ? ';' : style.end) + this.separator;
    const surplus =
      indentAt(this.script.text, start).length - indentAt(this.script.text, this.start).length;
    const outdents = this.innerLineStarts(expression)
      .filter((at) => surplus > 0 && !this.script.text.slice(at, at + surplus).trim())
      .map((at) => replacement(file, at, at + surplus, ''));
    return [{ ...inPlace, movesTo: { offset: this.start, before, after } }, ...outdents];
  }

  /** The end of the statement, or of a comment that follows on its line. */
  private get lastOffset(): number {
    const { path } = this;
    const end = path.parentPath!.isLogicalExpression() ? path.parentPath!.parent.end! : this.end;
    return end + (this.restOfLine(end)?.length ?? 0);
  }

  private join(lines: string[]): string {
    if (!this.isInline) return lines.join(this.separator);
    return lines.map((line) => line.trim().replace(/([^;{}])$/, '$1;')).join(' ');
  }

  private restOfLine(offset: number): string | undefined {
    return REST_OF_LINE.exec(this.script.text.slice(offset))?.[0];
  }

  private startsItsLine(offset: number): boolean {
    const before = offset - indentAt(this.script.text, offset).length;
    return before === 0 || '\r\n'.includes(this.script.text[before - 1]);
  }

  /** A block such as `{ list.push(win); }` gets lines of its own. */
  private unfoldBlock(): void {
    const { path, start, end, eol } = this;
    const { file, text, style } = this.script;
    const block = path.parent;
    if (block.type !== 'BlockStatement' || block.body.length > 1) return;
    const inside = block.start! + 1;
    const closing = block.end! - 1;
    if (!/^[ \t]*$/.test(text.slice(inside, start) + text.slice(end, closing))) return;
    const outer = this.indent;
    this.indent = outer + style.step;
    this.isInline = false;
    this.preparation.push(
      { ...replacement(file, inside, start, eol + this.indent), rank: RANK.openingBrace },
      { ...replacement(file, end, closing, eol + outer), rank: RANK.closingBrace },
    );
    for (const at of this.innerLineStarts(path))
      this.preparation.push(insertion(file, at, style.step, RANK.heading));
  }

  private addBraces(): void {
    const { path, start, eol } = this;
    const { file, text, style } = this.script;
    const parent = path.parentPath!;
    const outer = indentAt(text, parent.node.start!);
    const gapStart = text.slice(0, start).trimEnd().length;
    const isGuarded = parent.isLogicalExpression();
    this.isInline = false;

    if (this.startsItsLine(start) && !isGuarded) {
      const at = path.node.leadingComments?.length ? start : gapStart;
      this.preparation.push(insertion(file, at, at === start ? '{ ' : ' {', RANK.openingBrace));
    } else {
      this.indent = outer + style.step;
      const from = isGuarded ? parent.node.left.end! : gapStart;
      const opening = `${isGuarded ? ')' : ''} {${eol}${this.indent}`;
      this.preparation.push({
        ...replacement(file, from, start, opening),
        rank: RANK.openingBrace,
      });
      for (const at of this.innerLineStarts(path))
        this.preparation.push(insertion(file, at, style.step, RANK.heading));
    }
    if (isGuarded)
      this.preparation.push(insertion(file, parent.node.start!, 'if (', RANK.openingBrace));
    if (parent.isArrowFunctionExpression())
      this.preparation.push(insertion(file, this.end, style.end, RANK.afterStatement - 0.5));
    this.preparation.push(insertion(file, this.lastOffset, `${eol}${outer}}`, RANK.closingBrace));
  }

  /** Where the lines of some code start, after its first, if their indentation may change. */
  private innerLineStarts(code: NodePath): number[] {
    const text = this.script.textOf(code);
    // In a text that spans lines, indentation is part of the value.
    if (/`|\\\r?\n/.test(text)) return [];
    return [...text.matchAll(/\n(?![ \t]*[\r\n])/g)].map(
      ({ index }) => code.node.start! + index + 1,
    );
  }
}
