// Straight-line code for one class: without a JIT, `data.title` is several times as fast as
// `data[name]`. An attribute's value is stored in the record as `_$title`.
//
// The code itself only handles values that pass the attribute's `quickTest`, such as text for a
// String. For anything else it calls the general routines. Names enter the source only as JSON
// string literals, and values not at all.
import type { Attribute } from '../attributes/attribute';
import type { WriteOptions } from '../options';
import type { PlainData } from '../plain-data';
import type { Record } from './record';

/** The general routines that the generated code calls. */
export interface Routines {
  initial(record: Record, attribute: Attribute, value: unknown, options: WriteOptions): unknown;
  undeclared(record: Record, data: PlainData): void;
  get(record: Record, attribute: Attribute, stored: unknown): unknown;
  set(record: Record, attribute: Attribute, value: unknown): void;
  commit(record: Record, name: string, previous: unknown): boolean;
  announce(record: Record, attribute: Attribute, previous: unknown): void;
  serialize(json: PlainData, record: Record, attribute: Attribute, options?: WriteOptions): void;
}

export interface Generated {
  /** Gives a new record all its attributes. */
  fill(record: Record, data: PlainData, options: WriteOptions): void;
  /** Whether setting the data is certain to change nothing. */
  matches(record: Record, data: PlainData): boolean;
  toJSON(record: Record, options?: WriteOptions): PlainData;
  accessors: (Pick<Attribute, 'read' | 'write'> & { get(): unknown; set(value: unknown): void })[];
}

/** The source text that one attribute adds to each member of `Generated`. */
type Parts = { [Member in keyof Generated]: string };

const quote = JSON.stringify;

function partsOf(attribute: Attribute, index: number): Parts {
  const { quickTest, declaration } = attribute;
  const self = `attributes[${index}]`;
  const name = quote(attribute.name);
  const slot = `[${quote(`_$${attribute.name}`)}]`;
  const quickIf = (isAllowed: boolean): string => (isAllowed && quickTest) || 'false';

  // Every object seems to have a `constructor` or a `toString`.
  const isInherited = attribute.name in {};
  const input = isInherited
    ? `hasOwn.call(data, ${name}) ? data[${name}] : undefined`
    : `data[${name}]`;
  const initial = `initial(record, ${self}, value, options)`;

  const hasGetHooks = declaration.getHooks.length > 0;
  const hasSetHooks = declaration.setHooks.length > 0;
  const fillsAsIs = !hasSetHooks && !declaration.parse;
  const setsAsIs = !hasSetHooks && !declaration.events && !attribute.isId;
  const serializesAsIs = !declaration.toJSON && !hasGetHooks && !isInherited;
  const hasConstantDefault =
    quickTest && fillsAsIs && Object(declaration.value) !== declaration.value;

  const fill = `value = ${input};
if (${quickIf(fillsAsIs)}) { record${slot} = value; found++; }
else if (value === undefined) record${slot} = ${hasConstantDefault ? `constants[${index}]` : initial};
else { record${slot} = ${initial}; found++; }`;

  // Without a JIT, `typeof` is quicker than comparing text with `undefined`.
  const matches = `value = ${input};
if (typeof value !== 'undefined') { if (${!!declaration.parse} || value !== record${slot}) return false; found++; }`;

  const toJSON = `value = record${slot};
if (${quickIf(serializesAsIs)}) json[${name}] = value;
else if (value !== undefined) serialize(json, record, ${self}, options);`;

  const accessors = `{
read: (record) => record${slot},
write: (record, value) => { record${slot} = value; },
get() { const value = this${slot}; return ${quickIf(!hasGetHooks)} ? value : get(this, ${self}, value); },
set(value) {
  const previous = this${slot};
  if (!(${quickIf(setsAsIs)}) || value === previous) return set(this, ${self}, value);
  this${slot} = value;
  const hub = this._hub;
  if (${attribute.isWatched} || hub && (hub.all || hub.channels[${quote(attribute.event)}])
    || !commit(this, ${name}, previous)) announce(this, ${self}, previous);
} },`;

  return { fill, matches, toJSON: attribute.serialized ? toJSON : '', accessors };
}

export function generate(
  attributes: Attribute[],
  constants: unknown[],
  routines: Routines,
): Generated {
  const parts = attributes.map(partsOf);
  const all = (member: keyof Parts): string => parts.map((each) => each[member]).join('\n');
  // `found` counts the keys that are attributes, so that any other key is noticed.
  const source = `'use strict';
var { ${Object.keys(routines)} } = routines, { keys } = Object, hasOwn = {}.hasOwnProperty;
return {
fill(record, data, options) {
  let value, found = 0;
  ${all('fill')}
  if (keys(data).length !== found) undeclared(record, data);
},
matches(record, data) {
  let value, found = 0;
  ${all('matches')}
  return keys(data).length === found;
},
toJSON(record, options) {
  const json = {};
  let value;
  ${all('toJSON')}
  return json;
},
accessors: [${all('accessors')}] };`;
  const create = new Function('attributes', 'constants', 'routines', source);
  return create(attributes, constants, routines);
}
