// Readers of text, numbers and booleans. Each returns `undefined` for what it cannot read for
// certain, and `null` for empty text.
import { isDate } from '../plain-data';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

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
  const isAnotherInteger =
    Math.abs(number) > Number.MAX_SAFE_INTEGER && !/e/i.test(text) && String(number) !== text;
  return Number.isFinite(number) && !isAnotherInteger ? number : undefined;
}

const significantDigits = (number: unknown): string =>
  String(number)
    .replace(/e.*|\D/gi, '')
    .replace(/^0+|0+$/g, '');

/** Whether the input is decimal text with more digits than the number that was read from it. */
export const losesDigits = (input: unknown, number: unknown): boolean =>
  typeof input === 'string' && significantDigits(input) !== significantDigits(number);

export function readBoolean(value: unknown): boolean | null | undefined {
  if (typeof value === 'object' || typeof value === 'function') return undefined;
  const text = String(value).trim();
  if (text === '') return null;
  if (/^(true|1|1\.0)$/i.test(text)) return true;
  return /^(false|0|0\.0)$/i.test(text) ? false : undefined;
}
