// The attributes behind `type(Date).storedAs(...)`. Each rounds a date down to what its format
// holds, so that the app reads what storage will have.
import type { WriteOptions } from '../options';
import { isDate, plainJSON } from '../plain-data';
import type { Declaration } from './attribute';
import { DateAttribute } from './date-attribute';
import { END_OF_YEAR_9999, hasSubMilliseconds, isAmbiguous, timeOf } from './dates';
import { isFromStorage } from './scalar-attribute';
import { readNumber } from './scalars';

const DAY = 86400000;

abstract class StoredDateAttribute extends DateAttribute {
  protected abstract format(date: Date): string | number;

  /** Data from storage that is more precise than the format must not be rounded by a save. */
  protected override keeps(input: unknown, date: Date, options: WriteOptions): boolean {
    if (!isFromStorage(options) || this.declaration.parse || isDate(input)) return false;
    return timeOf(input) !== +date || hasSubMilliseconds(input);
  }

  override serialize(stored: unknown): unknown {
    const value = this.inputOr(stored);
    return isDate(value) && !Number.isNaN(+value) ? this.format(value) : plainJSON(value);
  }
}

/** The input as a number, if it is one or spells one. */
const epochOf = (input: unknown): number | undefined =>
  typeof input === 'boolean' ? undefined : (readNumber(input) ?? undefined);

/** `unit` is in milliseconds. */
function epochTime(input: unknown, unit: number): number {
  const epoch = epochOf(input);
  if (epoch === undefined) return Math.floor(timeOf(input) / unit) * unit;
  // Beyond the year 9999, the number must be in a smaller unit than the declared one.
  return Math.abs(epoch * unit) < END_OF_YEAR_9999 + DAY ? Math.round(epoch * unit) : NaN;
}

/** Seconds or milliseconds since 1970. */
export class EpochAttribute extends StoredDateAttribute {
  private readonly unit: number;

  constructor(name: string, declaration: Declaration) {
    const unit = declaration.storedAs === 'seconds' ? 1000 : 1;
    super(name, declaration, (input) => epochTime(input, unit));
    this.unit = unit;
  }

  protected override keeps(input: unknown, date: Date, options: WriteOptions): boolean {
    const epoch = epochOf(input);
    return epoch === undefined ? super.keeps(input, date, options) : !Number.isInteger(epoch);
  }

  protected format(date: Date): number {
    return Math.floor(+date / this.unit);
  }
}

/**
 * The start, in UTC, of the day that the input names. Text names the day that it spells out. A
 * Date names the day that the user sees, unless it is the start of a UTC day already.
 */
function dayOf(input: unknown): number {
  const time = timeOf(input);
  if (Number.isNaN(time) || isAmbiguous(input)) return NaN;
  const spelledOut = typeof input === 'string' && /[+-]?\d+-\d\d-\d\d/.exec(input);
  if (spelledOut) return timeOf(spelledOut[0]);
  const offset = isDate(input) && time % DAY !== 0 ? input.getTimezoneOffset() * 60000 : 0;
  return Math.floor((time - offset) / DAY) * DAY;
}

/** `YYYY-MM-DD`. */
export class DayAttribute extends StoredDateAttribute {
  constructor(name: string, declaration: Declaration) {
    super(name, declaration, dayOf);
  }

  protected format(date: Date): string {
    return new Date(dayOf(date)).toJSON().split('T')[0];
  }
}
