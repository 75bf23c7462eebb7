// An input that cannot show the value that it was given shows the nearest one, and fires `change`.
// That is an echo of the write, and not something that the user entered.
import { isDate } from '../../core';

interface Input {
  value?: unknown;
  maxLength?: number;
  type?: number;
  minDate?: unknown;
  maxDate?: unknown;
}

/** iOS cuts a text to `maxLength`. */
function isCutText({ maxLength = -1 }: Input, given: string, value: unknown): boolean {
  return maxLength >= 0 && given.length > maxLength && value === given.slice(0, maxLength);
}

/** What a Picker of this type shows of a date. */
function faceOf({ type }: Input, date: Date): string {
  const day = date.toDateString();
  const time = `${date.getHours()}:${date.getMinutes()}`;
  if (type === Ti.UI.PICKER_TYPE_DATE) return day;
  return type === Ti.UI.PICKER_TYPE_TIME ? time : `${day} ${time}`;
}

/** Android keeps a date within the Picker's range, and drops what the Picker does not show. */
function isNearestDate(view: Input, given: Date, value: Date): boolean {
  const { minDate, maxDate } = view;
  let nearest = given;
  if (isDate(minDate) && nearest < minDate) nearest = minDate;
  if (isDate(maxDate) && nearest > maxDate) nearest = maxDate;
  return faceOf(view, value) === faceOf(view, nearest);
}

/** Whether a view that had `given` has gone over to `value` by itself. */
export function isEcho(
  view: Input,
  given: unknown,
  value: unknown,
  event?: { isTrusted?: boolean },
): boolean {
  // Only a Slider says so itself. It answers with the value that it rounded or clamped to.
  if (event?.isTrusted !== undefined) return !event.isTrusted;
  if (typeof given === 'string') return isCutText(view, given, value);
  return isDate(given) && isDate(value) && isNearestDate(view, given, value);
}
