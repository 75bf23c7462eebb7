// Integers that JavaScript would round, such as 64-bit ids. A rounded id would address another
// record, so they are read as text. The keys that had one are noted, and such text goes back to
// the server under those keys as the number that it was.

/** Data that brings new keys without end must not grow the set without end. */
const MOST_KEYS = 1000;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const WIDE = /^-?[1-9]\d{15,}$/;

const quoteInexact = (token: string): string =>
  WIDE.test(token) && String(Number(token)) !== token ? `"${token}"` : token;

function noteKeys(rounded: unknown, exact: unknown, key: string, keys: Set<string>): void {
  if (typeof rounded !== typeof exact && keys.size < MOST_KEYS) keys.add(key);
  if (typeof exact !== 'object' || exact === null) return;
  for (const [name, value] of Object.entries(exact))
    noteKeys((rounded as never)[name], value, Array.isArray(exact) ? key : name, keys);
}

export function parseExactly(text: string, wideKeys?: Set<string>): unknown {
  const rounded = JSON.parse(text);
  if (!/[:,[]\s*-?\d{16}/.test(text)) return rounded;
  const exact = JSON.parse(text.replace(STRING_OR_NUMBER, quoteInexact));
  if (wideKeys) noteKeys(rounded, exact, '', wideKeys);
  return exact;
}

/** JSON.stringify cannot write such a number, so it is marked with a NUL and then unquoted. */
export function stringifyExactly(body: unknown, wideKeys?: Set<string>): string | undefined {
  if (!wideKeys?.size) return JSON.stringify(body);
  const marked = (value: unknown): unknown =>
    typeof value === 'string' && WIDE.test(value) ? `\0${value}` : value;
  const text: string | undefined = JSON.stringify(body, (key, value) => {
    if (!wideKeys.has(key)) return value;
    return Array.isArray(value) ? value.map(marked) : marked(value);
  });
  return text?.replace(/(^|[:,[])"\\u0000(-?\d{16,})"/g, '$1$2');
}
