// SQLite 3.9 cannot rename a column, so the table is built again from its own definition with the
// name changed. Its rows, row ids, constraints, indexes, triggers and AUTOINCREMENT count are kept.
import type { Connection } from './connection';
import type { Layout } from './layout';
import { bound, folded, joined, quoted, raw, sql } from './sql';
import {
  bracketAt,
  definitionsIn,
  isString,
  placeOf,
  splitAt,
  textOf,
  type Token,
  tokensOf,
} from './tokens';

const CONSTRAINT_WORDS = ['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN'];

/** The tokens that have the name, apart from text and the names of functions and tables. */
const mentions = (tokens: Token[], name: string): Token[] =>
  tokens.filter(
    (token, index) =>
      token.name === name && !isString(token) && !['(', '.'].includes(tokens[index + 1]?.word),
  );

/** The columns that each REFERENCES in a definition names, with their table. */
const referencesIn = (tokens: Token[]): { table: string; columns: Token[] }[] =>
  tokens.flatMap(({ word }, index) =>
    word === 'REFERENCES' && tokens[index + 2]?.word === '('
      ? [{ table: tokens[index + 1].name, columns: bracketAt(tokens, index + 2) }]
      : [],
  );

/**
 * In a definition, a column's name comes first or inside brackets. The rest is types and keywords.
 */
function usesInTable(tokens: Token[], table: string, name: string): Token[] {
  const others = referencesIn(tokens).filter((each) => each.table !== table);
  const foreign = others.flatMap(({ columns }) => columns);
  const firsts = definitionsIn(tokens).map(([first]) => first);
  return [
    ...firsts.filter((first) => first.name === name && !CONSTRAINT_WORDS.includes(first.word)),
    ...mentions(tokens, name).filter((token) => token.depth > 1 && !foreign.includes(token)),
  ];
}

const usesInIndex = (tokens: Token[], name: string): Token[] =>
  mentions(tokens.slice(placeOf(tokens, '(')), name);

/** A bare name in a step that is about another table is that table's column. */
function usesInTrigger(tokens: Token[], table: string, name: string): Token[] {
  const bodyStart = placeOf(tokens, 'BEGIN') + 1;
  const header = tokens.slice(0, bodyStart);
  const parts = [
    header.slice(placeOf(header, 'INSERT', 'UPDATE', 'DELETE')),
    ...splitAt(tokens.slice(bodyStart), ';'),
  ];
  return parts.flatMap((part) => {
    const tables = part.filter((_token, index) =>
      /^(INTO|FROM|JOIN|UPDATE|ON)$/.test(part[index - 1]?.word),
    );
    const isAboutTable = tables.some((each) => each.name === table);
    const isAboutOthers = part !== parts[0] && tables.some((each) => each.name !== table);
    return mentions(part, name).filter((token) => {
      const [qualifier, dot] = part.slice(Math.max(0, part.indexOf(token) - 2));
      if (dot?.word === '.') return ['new', 'old', table].includes(qualifier.name);
      if (isAboutTable && isAboutOthers) refuseUse('a trigger that also uses other tables');
      return isAboutTable && !tables.includes(token);
    });
  });
}

function refuseUse(user: string): never {
  throw new Error(
    `the column is used by ${user}. Drop that first, and create it again afterwards.`,
  );
}

function refuseOtherUses(db: Connection, { tableName }: Layout, name: string): void {
  const table = folded(tableName);
  const others = db.run(sql`SELECT type, name, sql FROM sqlite_master
    WHERE tbl_name <> ${bound(tableName)} COLLATE NOCASE AND sql NOT NULL AND type <> 'index'`);
  for (const [type, otherName, definition] of others as string[][]) {
    const tokens = tokensOf(definition);
    const references = referencesIn(tokens).filter((each) => each.table === table);
    const scope = type === 'table' ? references.flatMap(({ columns }) => columns) : tokens;
    const namesTable = tokens.some((token) => token.name === table);
    if (namesTable && mentions(scope, name).length > 0) refuseUse(`the ${type} ${otherName}`);
  }
}

export function renameColumn(db: Connection, layout: Layout, from: string, to: string): void {
  const { tableName, definition } = layout;
  const table = folded(tableName);
  const name = folded(from);
  if (definition[1].word !== 'TABLE') throw new Error('only an ordinary table can be rebuilt.');
  refuseOtherUses(db, layout, name);
  const renamed = (tokens: Token[], uses: Token[]): string =>
    textOf(
      tokens.map((token) =>
        uses.includes(token)
          ? { ...token, text: token.text.replace(/\S.*/s, () => quoted(to).text) }
          : token,
      ),
    );

  const dependents = db.run(sql`SELECT type, sql FROM sqlite_master WHERE sql NOT NULL
    AND tbl_name = ${bound(tableName)} COLLATE NOCASE AND type IN ('index', 'trigger')`) as string[][];
  const recreations = dependents.map(([type, text]) => {
    const tokens = tokensOf(text);
    return renamed(
      tokens,
      type === 'index' ? usesInIndex(tokens, name) : usesInTrigger(tokens, table, name),
    );
  });
  const sequenceRow = sql`sqlite_sequence WHERE name = ${bound(tableName)} COLLATE NOCASE`;
  const sequence =
    layout.says('AUTOINCREMENT') && db.value(sql`SELECT CAST(seq AS TEXT) FROM ${sequenceRow}`);

  const columns = [...layout.columns.values()];
  const hasHiddenRowId = !layout.says('WITHOUT', true) && !columns.some(({ isRowId }) => isRowId);
  const oldNames = [
    ...(hasHiddenRowId ? ['_rowid_'] : []),
    ...columns.map((column) => column.name),
  ];
  const newNames = oldNames.map((each) => (folded(each) === name ? to : each));
  db.run(
    sql`CREATE TABLE anneal_copy AS SELECT ${joined(oldNames.map(quoted))} FROM ${layout.name}`,
  );
  db.run(sql`DROP TABLE ${layout.name}`);
  db.run(raw(renamed(definition, usesInTable(definition, table, name))));
  const copyCount = db.value(sql`SELECT count(*) FROM anneal_copy`);
  const copy = sql`INSERT OR IGNORE INTO ${layout.name} (${joined(newNames.map(quoted))})
    SELECT * FROM anneal_copy`;
  if (db.change(copy) !== copyCount)
    throw new Error("some rows break the table's own constraints.");
  db.run(sql`DROP TABLE anneal_copy`);
  for (const text of recreations) db.run(raw(text));
  if (!sequence) return;
  db.run(sql`DELETE FROM ${sequenceRow}`);
  db.run(
    sql`INSERT INTO sqlite_sequence VALUES (${bound(tableName)}, CAST(${bound(sequence)} AS INTEGER))`,
  );
}
