// Straight-line code for one class: without a JIT, `data.title` is several times as fast as `data[name]`.
// Names enter the source only as JSON string literals, and values not at all.
import type { Attribute } from '../attributes/attribute';
import type { WriteOptions } from '../options';
import type { PlainData } from '../plain-data';
import type { Record } from './record';

/** The general routines that the generated code falls back on. */
export interface Fallbacks {
  initial(record: Record, attribute: Attribute, value: unknown, options: WriteOptions): unknown;
  undeclared(record: Record, data: PlainData): void;
  get(record: Record, attribute: Attribute, stored: unknown): unknown;
  set(record: Record, attribute: Attribute, value: unknown): void;
  assigned(record: Record, attribute: Attribute, previous: unknown): void;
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

const text = JSON.stringify;

function partsOf(
  attribute: Attribute,
  index: number,
): { fill: string; matches: string; toJSON: string; accessors: string } {
  const { name, quickTest, declaration, isId } = attribute;
  const self = `attributes[${index}]`;
  const slot = `[${text(`_$${name}`)}]`;
  const isInherited = name in {};
  const input = `value = ${isInherited ? `hasOwn.call(data, ${text(name)}) ? data[${text(name)}] : undefined` : `data[${text(name)}]`};`;
  const quick = (allowed: boolean): string => (allowed && quickTest) || 'false';
  const isUnhooked = !declaration.setHooks.length && !declaration.parse;
  const hasConstantDefault =
    quickTest &&
    isUnhooked &&
    typeof declaration.value !== 'function' &&
    Object(declaration.value) !== declaration.value;

  return {
    fill: `${input}
      if (${quick(isUnhooked)}) { record${slot} = value; found++; }
      else if (value === undefined) record${slot} = ${hasConstantDefault ? `constants[${index}]` : `initial(record, ${self}, value, options)`};
      else { record${slot} = initial(record, ${self}, value, options); found++; }`,
    matches: `${input}
      if (value !== undefined) { if (${declaration.parse ? 'true' : `value !== record${slot}`}) return false; found++; }`,
    toJSON: !attribute.serialized
      ? ''
      : `value = record${slot};
      if (${quick(!declaration.toJSON && !declaration.getHooks.length && !isInherited)}) json[${text(name)}] = value;
      else if (value !== undefined) serialize(json, record, ${self}, options);`,
    accessors: `{
      read: (record) => record${slot},
      write: (record, value) => { record${slot} = value; },
      get() { const value = this${slot}; return ${quick(!declaration.getHooks.length)} ? value : get(this, ${self}, value); },
      set(value) {
        const previous = this${slot};
        if ((${quick(!declaration.setHooks.length && !declaration.events && !isId)}) && value !== previous) {
          this${slot} = value;
          assigned(this, ${self}, previous);
        } else set(this, ${self}, value);
      },
    }`,
  };
}

export function generate(
  attributes: Attribute[],
  constants: unknown[],
  fallbacks: Fallbacks,
): Generated {
  const parts = attributes.map(partsOf);
  const all = (part: keyof (typeof parts)[0], separator = '\n'): string =>
    parts.map((each) => each[part]).join(separator);
  const source = `'use strict';
    var { ${Object.keys(fallbacks)} } = fallbacks, { keys } = Object, hasOwn = {}.hasOwnProperty;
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
      accessors: [${all('accessors', ',')}],
    };`;
  return new Function('attributes', 'constants', 'fallbacks', source)(
    attributes,
    constants,
    fallbacks,
  );
}
