// Reads and writes anneal-baseline.json. docs/ci.md has the format.
import fs from 'node:fs';
import path from 'node:path';
import { BuildError } from '../build/build-error';
import { isDirectory } from '../build/files';
import { readText, warningAboutEncoding } from '../build/text-file';
import { obstacleTo, writeChanges } from '../fix/write';
import { type Entry, identityOf, keyOf, sorted } from './entries';

export const BASELINE_FILE = 'anneal-baseline.json';

const FORMAT = 1;

type Table = Record<string, unknown>;
type Rule = [wanted: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';

const isTable = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isListOf = (value: unknown, accepts: Rule[1]): boolean =>
  Array.isArray(value) && value.every(accepts);

const FIELDS: Record<keyof Entry, Rule> = {
  file: ['a text', isText],
  kind: ['a text', isText],
  code: ['a text', isText],
  count: ['a whole number above 0', (value) => Number.isInteger(value) && (value as number) > 0],
  screens: ['a list of names', (value) => isListOf(value, isText)],
  platforms: [
    'a list of "ios" and "android"',
    (value) => isListOf(value, (name) => name === 'ios' || name === 'android'),
  ],
  note: ['a text', (value) => value === undefined || isText(value)],
};

function damaged(problem: string): BuildError {
  return new BuildError(
    `${BASELINE_FILE} is damaged: ${problem}\n` +
      'Mend it, or delete it and run anneal leaks --update-baseline.',
  );
}

function parseJson(text: string): unknown {
  if (text.trim() === '') throw damaged('it is empty.');
  const conflict = text.split('\n').findIndex((line) => /^(<{7}|={7}|>{7})/.test(line));
  if (conflict >= 0) throw damaged(`line ${conflict + 1} has the mark of a merge conflict.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const [, position] = /at position (\d+)/.exec(message) ?? [];
    const line = position && ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    throw damaged(`it is not valid JSON${line ?? ''}. ${message.replace(/\p{Cc}+/gu, ' ')}`);
  }
}

function entryFrom(given: unknown, index: number): Entry {
  const name = `entry ${index + 1} of "causes"`;
  if (!isTable(given)) throw damaged(`${name} is not an object.`);
  const stranger = Object.keys(given).find((field) => !Object.hasOwn(FIELDS, field));
  if (stranger !== undefined) {
    const fields = Object.keys(FIELDS).join(', ');
    throw damaged(`${name} has ${JSON.stringify(stranger)}. The fields are ${fields}.`);
  }
  const values: Table = { count: 1, screens: [], platforms: [], ...given };
  for (const [field, [wanted, accepts]] of Object.entries(FIELDS))
    if (!accepts(values[field])) throw damaged(`in ${name}, "${field}" must be ${wanted}.`);
  const entry = values as unknown as Entry;
  return { ...entry, ...identityOf(entry), file: entry.file.replaceAll('\\', '/') };
}

export function parseBaseline(text: string): Entry[] {
  const json = parseJson(text);
  if (!isTable(json)) throw damaged('it must be an object with "format" and "causes".');
  if (Number.isInteger(json.format) && (json.format as number) > FORMAT) {
    throw new BuildError(
      `${BASELINE_FILE} has format ${json.format}, and this ti-anneal reads format ${FORMAT}. Upgrade ti-anneal.`,
    );
  }
  if (json.format !== FORMAT) throw damaged(`"format" must be ${FORMAT}.`);
  if (!Array.isArray(json.causes)) throw damaged('"causes" must be a list.');
  const stranger = Object.keys(json).find((field) => field !== 'format' && field !== 'causes');
  if (stranger !== undefined)
    throw damaged(`it has ${JSON.stringify(stranger)}. The fields are format and causes.`);
  // A merge may leave an entry twice. That must not make room for a second cause.
  const byKey = new Map<string, Entry>();
  for (const entry of json.causes.map(entryFrom)) {
    const twin = byKey.get(keyOf(entry));
    const count = Math.max(entry.count, twin?.count ?? 0);
    byKey.set(keyOf(entry), { ...twin, ...entry, count });
  }
  return [...byKey.values()];
}

/** One entry on each line, so that a diff shows what was accepted and what was repaired. */
export function formatBaseline(entries: Entry[]): string {
  const lines = sorted(entries).map((entry) => {
    const members = (Object.keys(FIELDS) as (keyof Entry)[])
      .filter((field) => entry[field] !== undefined)
      .map((field) => `"${field}": ${JSON.stringify(entry[field])}`);
    return `    { ${members.join(', ')} }`;
  });
  const causes = lines.length > 0 ? `[\n${lines.join(',\n')}\n  ]` : '[]';
  return `{\n  "format": ${FORMAT},\n  "causes": ${causes}\n}\n`;
}

/** Gives nothing for a project that has no baseline. */
export function readBaseline(projectDir: string): Entry[] | undefined {
  const file = path.join(projectDir, BASELINE_FILE);
  if (isDirectory(file)) throw new BuildError(`${BASELINE_FILE} must be a file, and is a folder.`);
  if (!fs.existsSync(file)) return undefined;
  const text = readText(file);
  // A garbled entry would match nothing, and an update would garble a note for good.
  const complaint = warningAboutEncoding(file, BASELINE_FILE, text);
  if (complaint) throw new BuildError(complaint);
  return parseBaseline(text);
}

/** Keeps the file's line ends. The file is never half written. */
export function writeBaseline(projectDir: string, entries: Entry[]): void {
  const file = path.join(projectDir, BASELINE_FILE);
  const before = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  const lineEnd = before && readText(file).includes('\r\n') ? '\r\n' : '\n';
  const after = Buffer.from(formatBaseline(entries).replaceAll('\n', lineEnd));
  if (before?.equals(after)) return;
  const change = { file: BASELINE_FILE, before, after };
  const obstacle = obstacleTo(projectDir, change);
  if (obstacle) throw new BuildError(obstacle);
  writeChanges(projectDir, [change]);
}
