import { log } from '../../events/logger';
import type { Class } from '../../mixins/recipe';
import { classNameOf } from '../input-error';
import type { Node } from '../node';
import type { WriteOptions } from '../options';
import { adopt, releaseOnFailure } from '../ownership';
import { hasOwn, type PlainData } from '../plain-data';
import type { Record } from './record';
import { type Schema, schemaOf } from './schema';
import { attributeHandlers, relink, runInitialSetHooks } from './values';

/** Class fields that hide an attribute, and declarations in the styles of Backbone, which would have no effect. */
function reportMisplaced(record: Record): void {
  for (const name of ['attributes', 'defaults', 'endpoint', 'idAttribute']) {
    const isData = record._schema.byName[name] || record._extra?.[name] !== undefined;
    if (isData || !(name in record || (name === 'defaults' && name in record.constructor)))
      continue;
    const remedy = name === 'defaults' ? 'Give defaults in the attributes' : 'Make it static';
    log('warn', 'ignored-member', `${classNameOf(record)}: "${name}" has no effect. ${remedy}.`, {
      name,
    });
  }
  for (const { name } of record._schema.attributes) {
    if (!hasOwn(record, name)) continue;
    log(
      'error',
      'field-hides-attribute',
      `${classNameOf(record)}: the class field "${name}" hides the attribute of that name. ` +
        `Remove the field and give its default in the attributes; in TypeScript, write "declare ${name}".`,
      { name },
    );
  }
}

export function prepareFirstUse(record: Record): Schema {
  schemaOf(record.constructor as Class);
  record._schema.usedBy = record.constructor;
  // A subclass's fields only exist once its constructor has returned.
  Promise.resolve(record).then(reportMisplaced);
  return record._schema;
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
  input: [data: PlainData, values: unknown],
  options: WriteOptions,
): void {
  const { open, code, linked, hooked, listening } = record._schema;
  const data = input[0];
  if (open) record._extra = Object.create(null);
  code.fill(record, data, options);
  for (let index = 0; index < linked.length; index++) {
    const { name, link, read } = linked[index];
    const child = read(record) as Node | null;
    if (!child) continue;
    if (child === data[name]) releaseOnFailure(record, child);
    if (link !== 'owns') relink(record, child);
    else if (child === data[name]) adopt(record, child, `.${name}`);
    else child._owner = record;
  }
  if (listening.length > 0) listenToValues(record);
  if (hooked.length > 0) runInitialSetHooks(record, options);
  record.initialize(input[1], options);
}
