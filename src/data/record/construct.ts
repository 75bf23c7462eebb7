// The parts of a record's construction that only some records need.
import type { Class } from '../../mixins/recipe';
import { warnings } from '../lazy';
import type { Node } from '../node';
import type { WriteOptions } from '../options';
import { adopt, releaseOnFailure } from '../ownership';
import { hasOwn, type PlainData } from '../plain-data';
import type { Record } from './record';
import { completeSchema, type Schema } from './schema';
import { attributeHandlers, relink, runInitialSetHooks } from './values';

/** Reports class fields that hide an attribute, and Backbone's kinds of declaration. */
function reportMisplaced(record: Record): void {
  const isData = (name: string): boolean =>
    !!record._schema.byName[name] || record._extra?.[name] !== undefined;
  for (const name of ['attributes', 'defaults', 'endpoint', 'idAttribute']) {
    const isDeclared = name in record || (name === 'defaults' && name in record.constructor);
    if (isDeclared && !isData(name)) warnings().ignoredMember(record, name);
  }
  for (const { name } of record._schema.attributes)
    if (hasOwn(record, name)) warnings().fieldHidesAttribute(record, name);
}

/** Runs for the first instance of each class. */
export function prepareFirstUse(record: Record): Schema {
  const schema = completeSchema(record.constructor as Class);
  schema.usedBy = record.constructor;
  // A subclass's fields only exist once its constructor has returned.
  Promise.resolve(record).then(reportMisplaced);
  return schema;
}

export function listenToValues(record: Record): void {
  for (const attribute of record._schema.listening) {
    const value = attribute.read(record) as object | null;
    if (!value) continue;
    const handlers = attributeHandlers(record, attribute);
    record.stopListening(value, handlers).listenTo(value, handlers);
  }
}

/** Fills a record that is open, or has children or hooks. */
export function fillAndInitialize(
  record: Record,
  { data, values }: { data: PlainData; values: unknown },
  options: WriteOptions,
): void {
  const { open, code, linked, hooked, listening } = record._schema;
  if (open) record._extra = Object.create(null);
  code.fill(record, data, options);
  for (let index = 0; index < linked.length; index++) {
    const { name, link, read } = linked[index];
    const child = read(record) as Node | null;
    if (!child) continue;
    const wasGiven = child === data[name];
    if (wasGiven) releaseOnFailure(record, child);
    if (link !== 'owns') relink(record, child);
    else if (wasGiven) adopt(record, child, `.${name}`);
    else child._owner = record;
  }
  if (listening.length > 0) listenToValues(record);
  if (hooked.length > 0) runInitialSetHooks(record, options);
  record.initialize(values, options);
}
