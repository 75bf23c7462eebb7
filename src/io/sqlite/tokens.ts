// Splits SQL into tokens. That is enough to find a keyword, a name or a clause in a statement.
import { demand } from '../../core';
import { folded, joined, type Sql } from './sql';

export interface Token {
  /** As it was written, after a space if anything came between it and the token before. */
  readonly text: string;
  /** A keyword or bare name in upper case, or a sign. It is empty for anything in quotes. */
  readonly word: string;
  /** What it would name, without quotes and in lower case. */
  readonly name: string;
  /** How many brackets are open around it. */
  readonly depth: number;
}

const GAP = /(?:\s|--.*|\/\*[^]*?(?:\*\/|$))*/;
const QUOTED = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]/;
const TOKEN = `(${GAP.source})(?:(${QUOTED.source})|([\\w$\\u0080-\\uffff]+|[^]|$))`;

export function unquoted(text: string): string {
  const [mark] = text;
  if (mark === '[') return text.slice(1, -1);
  return /['"`]/.test(mark)
    ? text
        .slice(1, -1)
        .split(mark + mark)
        .join(mark)
    : text;
}

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const [, gap, inQuotes, bare] of source.matchAll(new RegExp(TOKEN, 'g'))) {
    const text = inQuotes ?? bare;
    if (!text) break;
    if (bare === ')') depth--;
    const word = bare?.toUpperCase() ?? '';
    tokens.push({ text: gap ? ` ${text}` : text, word, name: folded(unquoted(text)), depth });
    if (bare === '(') depth++;
  }
  return tokens;
}

export const textOf = (tokens: readonly Token[]): string =>
  tokens
    .map(({ text }) => text)
    .join('')
    .trim();

export const isString = (token: Token): boolean => token.text.endsWith("'");

/** The place of the first of these keywords outside any brackets, or -1. */
export const placeOf = (tokens: readonly Token[], ...words: string[]): number =>
  tokens.findIndex(({ word, depth }) => depth === tokens[0].depth && words.includes(word));

/** Splits at a sign outside any brackets. */
export function splitAt(tokens: readonly Token[], sign: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.word === sign && token.depth === tokens[0].depth) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts.filter((part) => part.length > 0);
}

/** What is between the bracket that opens at `start` and the one that closes it. */
export function bracketAt(tokens: readonly Token[], start: number): Token[] {
  const { depth } = tokens[start];
  const end = tokens.findIndex((token, index) => index > start && token.depth === depth);
  return tokens.slice(start + 1, end);
}

/** The definitions of columns and constraints in a CREATE TABLE. */
export function definitionsIn(tokens: readonly Token[]): Token[][] {
  const start = placeOf(tokens, '(');
  return start < 0 ? [] : splitAt(bracketAt(tokens, start), ',');
}

/** Splits a script into statements. Titanium would run only the first, in silence. */
export function statementsIn(script: string): Token[][] {
  const statements: Token[][] = [[]];
  for (const token of tokensOf(script)) {
    const current = statements[statements.length - 1];
    const isTrigger = current.slice(1, 3).some(({ word }) => word === 'TRIGGER');
    const hasEnded =
      current
        .slice(-2)
        .map(({ word }) => word)
        .join('') === ';END';
    const isInBody = current[0]?.word === 'CREATE' && isTrigger && !hasEnded;
    if (token.word === ';' && !isInBody) statements.push([]);
    else current.push(token);
  }
  return statements.filter((statement) => statement.length > 0);
}

/** The app's own SQL, with a value for each question mark. */
export function withValues(tokens: Token[], values: Sql[], caller: string): Sql {
  const count = tokens.filter(({ word }) => word === '?').length;
  const need = `${caller} needs one value for each question mark, and has ${count} of those`;
  demand(count === values.length, need, values.length);
  const remaining = values.values();
  const filled = tokens.map((token) =>
    token.word === '?' ? { ...token, text: ` ${remaining.next().value!.text}` } : token,
  );
  return { text: textOf(filled), values: joined(values).values };
}
