// Foresees how a migration's own SQL would fail while it runs. On iOS that would end the app, at
// every launch.
import type { Connection } from './connection';
import { rehearse } from './rehearsal';
import { raw, type Sql } from './sql';
import { bracketAt, placeOf, splitAt, textOf, type Token } from './tokens';

/** For a CREATE UNIQUE INDEX, a query that finds the rows that it would fail on. */
function duplicatesFor(tokens: Token[]): Sql {
  const start = placeOf(tokens, '(');
  const terms = splitAt(bracketAt(tokens, start), ',').map((term) =>
    textOf(term.filter(({ word }) => word !== 'ASC' && word !== 'DESC')),
  );
  const where = placeOf(tokens, 'WHERE');
  const tests = terms.map((term) => `(${term}) NOT NULL`);
  if (where >= 0) tests.push(`(${textOf(tokens.slice(where + 1))})`);
  return raw(`SELECT 1 FROM ${tokens[start - 1].text} WHERE ${tests.join(' AND ')}
    GROUP BY ${terms.join(', ')} HAVING count(*) > 1`);
}

/** The rows that are there already need a constant value for the new column. */
function newColumnProblem(tokens: Token[]): string | undefined {
  const definition = textOf(tokens.filter(({ depth }) => depth === 0));
  if (/\bDEFAULT CURRENT_/i.test(definition)) return 'a new column needs a constant default';
  const lacksDefault = /\bNOT NULL\b/i.test(definition) && placeOf(tokens, 'DEFAULT') < 0;
  return lacksDefault ? 'a new NOT NULL column needs a default' : undefined;
}

export function failureOf(db: Connection, tokens: Token[], statement: Sql): string | undefined {
  const [first, second] = tokens.map(({ word }) => word);
  if (first === 'ALTER' && placeOf(tokens, 'ADD') > 0) return newColumnProblem(tokens);
  if (first === 'CREATE' && second === 'UNIQUE')
    return db.value(duplicatesFor(tokens)) ? 'UNIQUE constraint failed' : undefined;
  if (!['INSERT', 'UPDATE', 'DELETE', 'REPLACE'].includes(first)) return undefined;
  const { problem, hasSkippedRows } = rehearse(db, statement);
  return problem ?? (hasSkippedRows ? 'a UNIQUE, NOT NULL or CHECK constraint failed' : undefined);
}
