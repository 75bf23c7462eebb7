// Dates as other code has stored them. Alloy's adapter binds a Date as it is, which iOS stores as
// seconds and Android as printed text. Apps have also used milliseconds, and digits with no dashes.

const NUMBER = /^-?\d+(\.\d+)?$/;
const PRINTED =
  /^\w{3} (\w{3}) (\d\d) (?:(\d{4}) )?(\d\d:\d\d:\d\d) (?:GMT|UTC)([+-]\d\d:?\d\d)?(?: (\d{4}))?/;
const WITHOUT_DASHES = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)?Z?)?(?:\.0)?$/;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** As seconds this is the year 2286, and as milliseconds April 1970. */
const MOST_SECONDS = 1e10;
/** 1973 to 2286, in each unit. A number outside may as well be a year, a day count or a typo. */
const isPlainlySeconds = (size: number): boolean => size >= 1e8 && size < MOST_SECONDS;
const isPlainlyMilliseconds = (size: number): boolean => size >= 1e11 && size < 1e13;

export interface DateReading {
  /** ISO text or, if it cannot be read here, the stored value. */
  readonly value: unknown;
  readonly isGuess?: boolean;
}

export function readPrinted(stored: unknown): unknown {
  const match = typeof stored === 'string' && PRINTED.exec(stored);
  if (!match) return stored;
  const [, monthName, day, earlyYear, time, offset = 'Z', year = earlyYear] = match;
  const month = String(MONTHS.indexOf(monthName) + 1).padStart(2, '0');
  return month !== '00' && year ? `${year}-${month}-${day}T${time}${offset}` : stored;
}

function readWithoutDashes(text: string): string | undefined {
  const match = WITHOUT_DASHES.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = '00', minute = '00', second = '00'] = match;
  const iso = `${year}-${month}-${day}T${hour}:${minute}:${second}.000Z`;
  return new Date(iso).toJSON() === iso ? iso : undefined;
}

export function readLegacyDate(stored: unknown): DateReading {
  const text = String(stored).trim();
  const spelledOut = readWithoutDashes(text);
  if (spelledOut) return { value: spelledOut, isGuess: NUMBER.test(text) };
  if (!NUMBER.test(text)) return { value: readPrinted(stored) };
  const size = Math.abs(Number(text));
  // Fourteen digits are a time that does not exist, and sixteen are microseconds. As text, the
  // record cannot read them either, and keeps them.
  if ((size >= 1e13 && size < 1e14) || size >= 1e15) return { value: text };
  const time = Math.round(Number(text) * (size < MOST_SECONDS ? 1000 : 1));
  const isPlain = size === 0 || isPlainlySeconds(size) || isPlainlyMilliseconds(size);
  return { value: new Date(time).toJSON(), isGuess: !isPlain };
}
