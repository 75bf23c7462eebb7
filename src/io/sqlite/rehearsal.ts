// On iOS, a statement that fails while it runs ends the app: `try` cannot catch it. So a write that
// can set off triggers or foreign keys is first rehearsed in a form that cannot fail, and undone.
//
// In the rehearsal, OR IGNORE skips a row that breaks a constraint, and foreign keys are checked
// afterwards. Each trigger has a stand-in, in which RAISE only abandons the trigger. Each step of a
// stand-in leaves a mark before it runs, and takes it away if it has done all its work.
import type { Connection } from './connection';
import { enforcesForeignKeys } from './layout';
import { folded, quoted, raw, type Sql, sql } from './sql';
import { placeOf, splitAt, textOf, type Token, tokensOf, unquoted } from './tokens';

export interface Rehearsal {
  /** Why a trigger or foreign key would fail the statement. */
  readonly problem?: string;
  readonly rowsChanged: number;
  /** Whether a row of the statement itself broke a constraint, as far as that can be told. */
  readonly hasSkippedRows: boolean;
}

const isWrite = ([verb]: Token[]): boolean => verb.word === 'INSERT' || verb.word === 'UPDATE';

/** The tokens after the verb and its OR clause. */
const afterVerb = (tokens: Token[]): Token[] => tokens.slice(tokens[1]?.word === 'OR' ? 3 : 1);

const handlesConflicts = (tokens: Token[]): boolean =>
  tokens[1]?.word === 'OR' && ['IGNORE', 'REPLACE'].includes(tokens[2].word);

const ignoringConflicts = (tokens: Token[]): string =>
  isWrite(tokens) && !handlesConflicts(tokens)
    ? `${tokens[0].word} OR IGNORE ${textOf(afterVerb(tokens))}`
    : textOf(tokens);

/**
 * A query for the number of rows that a write is meant to reach, and where in the statement the
 * part that it repeats begins. `lenient` names the tables that may rightly report fewer.
 */
function countOf(
  tokens: Token[],
  lenient: Set<string>,
): { text: string; from: number } | undefined {
  if (!isWrite(tokens) || handlesConflicts(tokens) || placeOf(tokens, 'CONFLICT') >= 0)
    return undefined;
  const [first, second] = afterVerb(tokens);
  if (lenient.has((first.word === 'INTO' ? second : first).name)) return undefined;
  if (tokens[0].word === 'INSERT') {
    const from = placeOf(tokens, 'VALUES', 'SELECT', 'WITH', 'DEFAULT');
    if (tokens[from]?.word === 'DEFAULT') return { text: 'SELECT 1', from: tokens.length };
    return { text: `SELECT count(*) FROM (${textOf(tokens.slice(from))})`, from };
  }
  if (placeOf(tokens, 'FROM') >= 0) return undefined;
  const table = textOf(afterVerb(tokens.slice(0, placeOf(tokens, 'SET'))));
  const where = placeOf(tokens, 'WHERE');
  const from = where < 0 ? tokens.length : where;
  return { text: `SELECT count(*) FROM ${table} ${textOf(tokens.slice(from))}`, from };
}

/** Turns each RAISE that fails the statement into one that does not, and notes its message. */
function defused(tokens: Token[], messages: string[]): Token[] {
  const result = [...tokens];
  for (let index = 0; index < result.length; index++) {
    const [raise, bracket, action, , message] = result.slice(index, index + 5);
    if (raise.word !== 'RAISE' || bracket?.word !== '(' || action.word === 'IGNORE') continue;
    messages.push(unquoted(message.text.trim()));
    const end = result.findIndex((token, at) => at > index + 1 && token.depth === bracket.depth);
    result.splice(index + 2, end - index - 2, { ...action, text: 'IGNORE', word: 'IGNORE' });
  }
  return result;
}

/** `problems` gets an entry for each step that can leave a mark. */
function standIn(
  name: string,
  definition: string,
  lenient: Set<string>,
  problems: string[],
): string {
  const tokens = tokensOf(definition);
  const bodyStart = placeOf(tokens, 'BEGIN') + 1;
  const steps = splitAt(tokens.slice(bodyStart, -1), ';').map((original) => {
    const messages: string[] = [];
    const step = defused(original, messages);
    const count = messages.length > 0 ? 'SELECT 0' : countOf(step, lenient)?.text;
    if (!count) return `${ignoringConflicts(step)};`;
    const number = problems.length;
    problems.push(messages.join(', or ') || `a constraint failed in the trigger ${name}`);
    return `INSERT INTO anneal_marks VALUES ((SELECT count(*) FROM anneal_marks), ${number}, (${count}));
      ${ignoringConflicts(step)};
      DELETE FROM anneal_marks WHERE place = (SELECT max(place) FROM anneal_marks)
        AND step = ${number} AND expected <= changes();`;
  });
  return `${textOf(defused(tokens.slice(0, bodyStart), []))} ${steps.join('\n')} END`;
}

/** Gives the problem that each mark stands for. */
function swapTriggers(db: Connection, lenient: Set<string>): string[] {
  const triggers = db.run(sql`SELECT name, sql FROM sqlite_master WHERE type = 'trigger'`);
  const problems: string[] = [];
  if (triggers.length === 0) return problems;
  db.run(sql`CREATE TABLE anneal_marks (place PRIMARY KEY, step, expected) WITHOUT ROWID`);
  for (const [name, definition] of triggers as string[][]) {
    db.run(sql`DROP TRIGGER ${quoted(name)}`);
    db.run(raw(standIn(name, definition, lenient, problems)));
  }
  return problems;
}

const brokenReferences = (db: Connection): number =>
  db.read(sql`PRAGMA foreign_key_check`, () => true).length;

function tryOut(db: Connection, { text, values }: Sql, checksReferences: boolean): Rehearsal {
  const names = db.run(sql`SELECT name FROM sqlite_master
    WHERE type = 'view' OR sql LIKE '%ON CONFLICT%'`) as string[][];
  const lenient = new Set(names.map(([name]) => folded(name)));
  const problems = swapTriggers(db, lenient);
  const brokenBefore = checksReferences ? brokenReferences(db) : 0;

  const tokens = tokensOf(text);
  const count = countOf(tokens, lenient);
  const skippedValues = tokens.slice(0, count?.from).filter(({ word }) => word === '?').length;
  const expected = count
    ? Number(db.value({ text: count.text, values: values.slice(skippedValues) }))
    : 0;
  const rowsChanged = db.change({ text: ignoringConflicts(tokens), values });

  const lastMark = sql`SELECT step FROM anneal_marks ORDER BY place DESC LIMIT 1`;
  const step = problems.length > 0 ? db.value(lastMark) : null;
  let problem = step === null ? undefined : problems[step as number];
  if (checksReferences && brokenReferences(db) > brokenBefore)
    problem ??= 'FOREIGN KEY constraint failed';
  return { problem, rowsChanged, hasSkippedRows: rowsChanged < expected };
}

/** Needs an open transaction. It is for iOS only: older Androids misread ROLLBACK TO. */
export function rehearse(db: Connection, statement: Sql): Rehearsal {
  const checksReferences = enforcesForeignKeys(db);
  db.run(sql`SAVEPOINT anneal_rehearsal`);
  try {
    if (checksReferences) db.run(sql`PRAGMA defer_foreign_keys = ON`);
    return tryOut(db, statement, checksReferences);
  } finally {
    db.run(sql`ROLLBACK TO anneal_rehearsal`);
    db.run(sql`RELEASE anneal_rehearsal`);
    if (checksReferences) db.run(sql`PRAGMA defer_foreign_keys = OFF`);
  }
}
