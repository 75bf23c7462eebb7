// The values of members that the catalog lists and no class models.
import type { Table } from '../types';
import type { Member } from './catalog';
import type { Host } from './host';

export const NAMED_LIKE_A_CONSTANT = /^[A-Z][A-Z\d_]+$/;

/** A number that is the same in every run, and differs from that of other constants. */
export function numberFor(name: string): number {
  return [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1000003, 7);
}

/** Such as 'Ti.UI.PORTRAIT'. */
export function constantAt(device: Host, path: string): unknown {
  const dot = path.lastIndexOf('.');
  return (device.module(path.slice(0, dot)).proxy as Table)[path.slice(dot + 1)];
}

const KEYWORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
]);

/** A constant's value, or a property's default. */
export function valueOf(device: Host, name: string, { type, value }: Member): unknown {
  // Ti.App.Android.R is listed as a constant.
  if (value === undefined && type.startsWith('Ti.')) return device.module(type).proxy;
  if (value === undefined) return type === 'string' ? name : numberFor(name);
  if (KEYWORDS.has(value)) return KEYWORDS.get(value);
  if (value.startsWith('Ti.')) return constantAt(device, value);
  return type === 'number' ? Number(value) : value;
}

export const BLANKS = new Map<string, unknown>([
  ['void', undefined],
  ['boolean', false],
  ['number', 0],
  ['string', ''],
]);

/** A harmless value of a type. `name` is what gave it, such as 'Ti.Contacts.getAllPeople'. */
export function blankOf(device: Host, name: string, type: string): unknown {
  if (BLANKS.has(type)) return BLANKS.get(type);
  if (type === 'array') return device.realm.adopt([]);
  if (type === 'date') return device.realm.date(device.clock.now);
  const standIn = device.create(`${name}()`).proxy;
  return type === 'promise' ? device.realm.Promise.resolve(standIn) : standIn;
}
