// What Titanium adds to String.

const PLACEHOLDER = /%%|%(?:(\d+)\$)?(0?)(\d*)(?:\.(\d+))?l?([sdifx@])/g;

function convert(value: unknown, type: string, digits = 6): string {
  if (type === 'f') return Number(value).toFixed(digits);
  if (type === 's' || type === '@') return String(value);
  return Math.trunc(Number(value)).toString(type === 'x' ? 16 : 10);
}

function printf(template: unknown, ...values: unknown[]): string {
  let next = 0;
  return String(template).replace(PLACEHOLDER, (match, position, zero, width, digits, type) => {
    if (match === '%%') return '%';
    const value = values[position ? position - 1 : next++];
    return convert(value, type, digits).padStart(Number(width), zero || ' ');
  });
}

/** Apps also write 'en_US', or pass a pattern in its place. */
export function localeOf(text: unknown): string {
  const isLocale = typeof text === 'string' && /^[a-z]{2,3}([-_][a-z]{2})?$/i.test(text);
  return isLocale ? text.replace('_', '-') : 'en-US';
}

type Style = 'short' | 'medium' | 'long' | 'full';

const styleOf = (style: unknown): Style =>
  /^(medium|long|full)$/.test(String(style)) ? (style as Style) : 'short';

export const STRING_FORMATS = {
  format: printf,
  formatCurrency: (value: unknown) =>
    Number(value).toLocaleString('en-US', { style: 'currency', currency: 'USD' }),
  formatDecimal: (value: unknown, locale?: unknown) =>
    Number(value).toLocaleString(localeOf(locale)),
  formatDate: (date: Date, style?: unknown) =>
    date.toLocaleDateString('en-US', { dateStyle: styleOf(style) }),
  formatTime: (date: Date, style?: unknown) =>
    date.toLocaleTimeString('en-US', { timeStyle: styleOf(style) }),
};
