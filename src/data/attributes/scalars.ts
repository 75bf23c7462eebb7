// Each reader returns `undefined` for what it cannot read for certain. None leaves a choice to the engine or the time zone.
import { isDate } from '../plain-data';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?([0-5]\d))?)?)?$/i;
// Fewer than twelve digits could as well be seconds, a year, or a date without dashes.
const EPOCH_DATE = /^(?:\\?\/Date\((-?\d+)(?:[+-]\d{4})?\)\\?\/|(-?\d{12,13})(?:\.0+)?)$/;

export function readString(value: unknown): string | undefined {
  if (isDate(value)) return value.toJSON() ?? undefined;
  return typeof value === 'object' || typeof value === 'function' ? undefined : String(value);
}

export function readNumber(value: unknown): number | null | undefined {
  if (typeof value === 'boolean') return +value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  if (typeof value !== 'string') return undefined;
  const text = value.trim();
  if (text === '') return null;
  const number = DECIMAL.test(text) ? +text : NaN;
  const losesDigits =
    Math.abs(number) > Number.MAX_SAFE_INTEGER && !/e/i.test(text) && String(number) !== text;
  return Number.isFinite(number) && !losesDigits ? number : undefined;
}

export function readBoolean(value: unknown): boolean | null | undefined {
  if (typeof value === 'object' || typeof value === 'function') return undefined;
  const text = String(value).trim();
  if (text === '') return null;
  if (/^(true|1|1\.0)$/i.test(text)) return true;
  return /^(false|0|0\.0)$/i.test(text) ? false : undefined;
}

function readIsoTime(text: string): number {
  const match = ISO_DATE.exec(text);
  if (!match) return NaN;
  const [year, month, day, hour, minute, second, , , offsetHours, offsetMinutes] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  // The engine would roll 30 February over into March.
  if (
    date.getUTCMonth() !== month - 1 ||
    hour > 23 ||
    minute > 59 ||
    second > 59 ||
    offsetHours > 23
  )
    return NaN;
  const offset = (match[8] === '-' ? -1 : 1) * (offsetHours * 60 + offsetMinutes);
  return (
    +date +
    ((hour * 60 + minute - offset) * 60 + second) * 1000 +
    Number(`${match[7] ?? ''}000`.slice(0, 3))
  );
}

/** Text without an offset is UTC. */
export function readDate(value: unknown): Date | null | undefined {
  let date: Date | undefined;
  if (typeof value === 'string') {
    const text = value.trim();
    if (text === '') return null;
    const epoch = EPOCH_DATE.exec(text);
    date = new Date(epoch ? Number(epoch[1] ?? epoch[2]) : readIsoTime(text));
  } else if (typeof value === 'number') {
    date = new Date(value);
  } else if (isDate(value)) {
    date = value;
  }
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}
