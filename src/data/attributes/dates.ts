// Reading dates. Text and numbers give the same date on every engine and in every
// time zone, so nothing is left to `Date.parse`.
import { isDate } from '../plain-data';

/** What `storedAs()` takes. */
export type DateFormat = 'seconds' | 'milliseconds' | 'day';

export const END_OF_YEAR_9999 = 253402300800000;

const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?([0-5]\d))?)?)?$/i;
// Fewer than twelve digits could as well be seconds, a year, or a date without dashes.
const EPOCH_DATE = /^(?:\\?\/Date\((-?\d+)(?:[+-]\d{4})?\)\\?\/|(-?\d{12,13})(?:\.0+)?)$/;
// Such as 20240305, or 202403051030, which has as many digits as milliseconds do.
const DATE_WITHOUT_DASHES = /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d[0-5]\d)?$/;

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
export function timeOf(input: unknown): number {
  if (typeof input === 'number' || isDate(input)) return +input;
  if (typeof input !== 'string') return NaN;
  const text = input.trim();
  const epoch = EPOCH_DATE.exec(text);
  return epoch ? Number(epoch[1] ?? epoch[2]) : readIsoTime(text);
}

/** Gives `null` for empty text, and `undefined` for what `toTime` cannot read. */
export function readDate(input: unknown, toTime: typeof timeOf): Date | null | undefined {
  if (typeof input === 'string' && input.trim() === '') return null;
  const time = toTime(input);
  const date = isDate(input) && +input === time ? input : new Date(time);
  return Number.isNaN(+date) ? undefined : date;
}

/** Whether digits that are taken for milliseconds may well be seconds, or a date without dashes. */
export function isAmbiguous(input: unknown): boolean {
  const size = typeof input === 'object' ? NaN : Math.abs(Number(input));
  if (Number.isNaN(size)) return false;
  // As seconds, these are the years from 1973 to 2286. As milliseconds, they are all early 1970.
  const mayBeSeconds = size >= 1e8 && size < 1e10;
  // The end of 9999 is a common way to say "never".
  const isAfter2286 = size >= 1e13 && Math.abs(size - END_OF_YEAR_9999) > 1e9;
  return mayBeSeconds || isAfter2286 || DATE_WITHOUT_DASHES.test(String(size));
}

/** Whether the input is more precise than a Date. */
export const hasSubMilliseconds = (input: unknown): boolean =>
  typeof input === 'number' ? input % 1 !== 0 : /[.,]\d{3}0*[1-9]/.test(input as string);
