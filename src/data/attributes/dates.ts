// Reading and writing dates. Text and numbers give the same date on every engine and in every
// time zone, so nothing is left to `Date.parse`.
import { isDate } from '../plain-data';
import { readNumber } from './scalars';

export const DATE_FORMATS = ['seconds', 'milliseconds', 'day'] as const;

/** What `storedAs()` takes. With no format, a date is stored as ISO text. */
export type DateFormat = (typeof DATE_FORMATS)[number];

const DAY = 86400000;
const END_OF_YEAR_9999 = 253402300800000;

const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?([0-5]\d))?)?)?$/i;
// Fewer than twelve digits could as well be seconds, a year, or a date without dashes.
const EPOCH_DATE = /^(?:\\?\/Date\((-?\d+)(?:[+-]\d{4})?\)\\?\/|(-?\d{12,13})(?:\.0+)?)$/;
// Such as 202403051030, which has as many digits as milliseconds do.
const DATE_WITHOUT_DASHES = /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d$/;

/** Text without an offset is UTC. */
function readIsoTime(text: string): number {
  const match = ISO_DATE.exec(text);
  if (!match) return NaN;
  const [year, month, day, hour, minute, second, , , offsetHours, offsetMinutes] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  // The engine would roll 30 February over into March.
  if (midnight.getUTCMonth() !== month - 1) return NaN;
  if (hour > 23 || minute > 59 || second > 59 || offsetHours > 23) return NaN;

  const offsetSign = match[8] === '-' ? -1 : 1;
  const minutes = hour * 60 + minute - offsetSign * (offsetHours * 60 + offsetMinutes);
  const milliseconds = Number(`${match[7] ?? ''}000`.slice(0, 3));
  return +midnight + (minutes * 60 + second) * 1000 + milliseconds;
}

/** The input in epoch milliseconds, or NaN. */
function timeOf(value: unknown): number {
  if (typeof value === 'number' || isDate(value)) return +value;
  if (typeof value !== 'string') return NaN;
  const epoch = EPOCH_DATE.exec(value);
  return epoch ? Number(epoch[1] ?? epoch[2]) : readIsoTime(value);
}

/** Whether digits that are taken for milliseconds may well be seconds, or a date without dashes. */
export function isAmbiguous(input: unknown): boolean {
  const size = typeof input === 'object' ? NaN : Math.abs(Number(input));
  const isEarly1970 = size >= 1e7 && size < 1e10;
  // The last day of 9999 is a common way to say "never".
  const isAfter2286 = size >= 1e13 && Math.abs(size - END_OF_YEAR_9999) > 2 * DAY;
  return isEarly1970 || isAfter2286 || DATE_WITHOUT_DASHES.test(String(size));
}

/**
 * The start, in UTC, of the day that the input names. Text names the day that it spells out. A
 * Date names the day that the user sees, unless it is the start of a UTC day already.
 */
function dayOf(value: unknown): number {
  const time = timeOf(value);
  if (Number.isNaN(time) || isAmbiguous(value)) return NaN;
  const spelledOut = typeof value === 'string' && ISO_DATE.exec(value);
  if (spelledOut) return readIsoTime(spelledOut.slice(1, 4).join('-'));
  const offset = isDate(value) && time % DAY !== 0 ? value.getTimezoneOffset() * 60000 : 0;
  return Math.floor((time - offset) / DAY) * DAY;
}

/** The input as a number, if it is one or spells one. */
export const epochOf = (value: unknown): number | undefined =>
  typeof value === 'boolean' ? undefined : (readNumber(value) ?? undefined);

function timeIn(format: DateFormat | undefined, value: unknown): number {
  if (format === undefined) return timeOf(value);
  if (format === 'day') return dayOf(value);
  const unit = format === 'seconds' ? 1000 : 1;
  const epoch = epochOf(value);
  if (epoch === undefined) return Math.floor(timeOf(value) / unit) * unit;
  // Beyond the year 9999, the number must be in a smaller unit than the declared one.
  return Math.abs(epoch * unit) < END_OF_YEAR_9999 + DAY ? Math.round(epoch * unit) : NaN;
}

/** Gives `undefined` for what cannot be read, and drops what the format cannot hold. */
export function readDate(input: unknown, format?: DateFormat): Date | null | undefined {
  const value = typeof input === 'string' ? input.trim() : input;
  if (value === '') return null;
  const time = timeIn(format, value);
  const date = isDate(value) && +value === time ? value : new Date(time);
  return Number.isNaN(+date) ? undefined : date;
}

export function writeDate(date: Date, format?: DateFormat): string | number | null {
  if (format === undefined || Number.isNaN(+date)) return date.toJSON();
  if (format === 'day') return new Date(dayOf(date)).toJSON().split('T')[0];
  return format === 'seconds' ? Math.floor(+date / 1000) : +date;
}

/** Whether the input is more precise than the JSON of the date that was read from it. */
export function losesPrecision(input: unknown, date: Date, format?: DateFormat): boolean {
  if (isDate(input)) return false;
  const value = typeof input === 'string' ? input.trim() : input;
  const epoch = epochOf(value);
  if (epoch !== undefined) return !Number.isInteger(epoch) || (format === 'day' && epoch !== +date);
  const hasMicroseconds = /[.,]\d{3}0*[1-9]/.test(value as string);
  return hasMicroseconds || (format !== undefined && timeOf(value) !== +date);
}
