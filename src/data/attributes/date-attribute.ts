import { warnings } from '../lazy';
import type { WriteOptions } from '../options';
import type { Declaration } from './attribute';
import { hasSubMilliseconds, isAmbiguous, readDate, timeOf } from './dates';
import { isFromStorage, ScalarAttribute } from './scalar-attribute';

/** A date whose JSON is ISO text, and the base of those that are stored in another way. */
export class DateAttribute extends ScalarAttribute {
  private hasWarned = false;

  constructor(name: string, declaration: Declaration, toTime = timeOf) {
    super(name, declaration, {
      kind: 'date',
      quickTest: null,
      read: (input) => readDate(input, toTime),
      blank: () => new Date(),
      standIn: () => new Date(NaN),
    });
  }

  protected override keeps(
    input: unknown,
    date: Date,
    options: WriteOptions,
    holder: object,
  ): boolean {
    // What a parse hook returns is the app's own reading, and not what storage holds.
    if (this.declaration.parse) return false;
    const isRaw = isFromStorage(options);
    const isInDoubt = isAmbiguous(input);
    // A small number from storage may be a year or a count of days. The app's own is what it says.
    const isTooSmall = isRaw && typeof input === 'number' && input !== 0 && Math.abs(input) < 1e8;
    if ((isInDoubt || isTooSmall) && !this.hasWarned) {
      this.hasWarned = true;
      warnings().ambiguousDate(holder, this.name, input, date);
    }
    return isRaw && (isInDoubt || hasSubMilliseconds(input));
  }
}
