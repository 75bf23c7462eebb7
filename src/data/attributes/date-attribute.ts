import { log } from '../../events/logger';
import { classNameOf, describe } from '../input-error';
import type { WriteOptions } from '../options';
import { isDate, plainJSON } from '../plain-data';
import type { Declaration } from './attribute';
import { epochOf, isAmbiguous, losesPrecision, readDate, writeDate } from './dates';
import { isFromStorage, ScalarAttribute } from './scalar-attribute';

/** A date. Its JSON is ISO text, or what `storedAs()` has declared. */
export class DateAttribute extends ScalarAttribute {
  private hasWarned = false;

  constructor(name: string, declaration: Declaration) {
    super(name, declaration, {
      kind: 'date',
      quickTest: null,
      read: (input) => readDate(input, declaration.storedAs),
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
    const { storedAs, parse } = this.declaration;
    // What a parse hook returns is the app's own reading, and not what storage holds.
    const isRaw = isFromStorage(options) && !parse;
    if (!storedAs && !parse && isAmbiguous(input)) {
      this.warnOfAmbiguity(input, date, holder);
      return isRaw;
    }
    const isInDeclaredUnit = !!storedAs && storedAs !== 'day' && epochOf(input) !== undefined;
    return (isRaw || isInDeclaredUnit) && losesPrecision(input, date, storedAs);
  }

  private warnOfAmbiguity(input: unknown, date: Date, holder: object): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    log(
      'warn',
      'ambiguous-date',
      `${classNameOf(holder)}.${this.name}: ${describe(input)} was read as milliseconds, which is ${date.toJSON()}. ` +
        "Declare the unit with storedAs('seconds') or storedAs('milliseconds'), or read it with a parse hook.",
      { name: this.name, input },
    );
  }

  override serialize(stored: unknown): unknown {
    const value = this.inputOr(stored);
    return isDate(value) ? writeDate(value, this.declaration.storedAs) : plainJSON(value);
  }
}
