// What an app shows and what it has stored, each as a table of texts.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { types } from 'node:util';
import { listFiles } from '../../build/files';
import { type Native, nativeOf } from '../../headless/proxy/native';
import { ListSection } from '../../headless/ui/list-view';
import type { VirtualDevice } from '../../headless/virtual-device';
import { type Changes, PROPERTY_MARK } from './protocol';

type Table = Map<string, string>;

const DEEPEST = 4;
const NOT_SHOWN = /^(_|\$model$|apiName$|id$)/;
/**
 * Ids that Alloy and Backbone count up, and so change when a closed screen no longer makes things.
 */
const COUNTED_ID = /^(__alloyId|__trackId|c)\d+$/;
/** A file that was written this recently may be written again within the same tick of its clock. */
const SETTLING_TIME = 50;

/** Plain data as text. Views, models and functions that an app hangs on a view do not show. */
function describe(value: unknown, depth = 0): string {
  if (typeof value === 'string') return COUNTED_ID.test(value) ? 'an id' : JSON.stringify(value);
  if (typeof value !== 'object' || value === null)
    return typeof value === 'function' ? 'a function' : String(value);
  if (types.isProxy(value)) return nativeOf(value)?.apiName ?? 'an object';
  if (types.isDate(value)) return `date ${value.getTime()}`;
  if (depth === DEEPEST || 'trigger' in value) return 'an object';
  if (Array.isArray(value)) return `[${value.map((each) => describe(each, depth + 1)).join(', ')}]`;
  const members = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([name]) => !name.startsWith('_'))
    .map(([name, member]) => `${name}: ${describe(member.value, depth + 1)}`);
  return `{ ${members.join(', ')} }`;
}

export function nameOf({ apiName, stored }: Native): string {
  const { id } = stored;
  const type = apiName.replace(/^Ti\.UI\./, '');
  return typeof id === 'string' && !COUNTED_ID.test(id) ? `${type} #${id}` : type;
}

/** One line for each property. */
function describeView(stored: object): string {
  return Object.entries(stored)
    .filter(([property]) => !NOT_SHOWN.test(property))
    .map(([property, value]) => `${property}${PROPERTY_MARK}${describe(value)}`)
    .join('\n');
}

/**
 * Most views do not change in a step, so each description is kept while its values are the same.
 */
const descriptions = new WeakMap<object, { values: unknown[]; text: string }>();

function cachedDescription(properties: object): string {
  const values = Object.values(properties);
  const known = descriptions.get(properties);
  const isCurrent =
    known?.values.length === values.length &&
    values.every((value, index) => Object.is(value, known.values[index]));
  if (isCurrent) return known.text;
  const text = describeView(properties);
  descriptions.set(properties, { values, text });
  return text;
}

/** Every view and list item in these windows. Those of the same name are numbered in order. */
export function viewsOf(windows: Map<Native, Native[]>): Table {
  const table: Table = new Map();
  const counts = new Map<string, number>();
  const numbered = (name: string): string => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  };
  for (const [window, views] of windows) {
    const windowName = numbered(nameOf(window));
    for (const view of views) {
      const name = view === window ? windowName : numbered(`${nameOf(view)} in ${windowName}`);
      table.set(name, cachedDescription(view.stored));
      if (!(view instanceof ListSection)) continue;
      for (const [index, item] of view.items.entries())
        table.set(`item ${index + 1} of ${name}`, cachedDescription(Object(item)));
    }
  }
  return table;
}

export class StoredData {
  private readonly digests = new Map<string, { writtenAt: number; digest: string }>();

  /** Each property by its value, and each file and database by a digest of its bytes. */
  read({ storage }: VirtualDevice): Table {
    const table: Table = new Map();
    for (const [key, value] of storage.properties)
      table.set(`the stored property "${key}"`, JSON.stringify(value));
    const dir = storage.locate('/');
    for (const file of listFiles(dir))
      table.set(`the stored file ${file}`, `version ${this.digestOf(path.join(dir, file))}`);
    return table;
  }

  private digestOf(file: string): string {
    const writtenAt = fs.statSync(file).mtimeMs;
    const known = this.digests.get(file);
    if (known?.writtenAt === writtenAt) return known.digest;
    const digest = createHash('sha256').update(fs.readFileSync(file)).digest('hex').slice(0, 8);
    if (Date.now() - writtenAt > SETTLING_TIME) this.digests.set(file, { writtenAt, digest });
    return digest;
  }
}

export function changesBetween(before: Table, after: Table): Changes {
  const changes: Changes = {};
  for (const [key, value] of after) if (before.get(key) !== value) changes[key] = value;
  for (const key of before.keys()) if (!after.has(key)) changes[key] = null;
  return changes;
}
