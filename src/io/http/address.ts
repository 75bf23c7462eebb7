import { demand, describe, isDate, isPlainObject } from '../../core';

/** The values of a query string. Lists repeat their name, and nested objects give `name[key]`. */
export type Params = { readonly [name: string]: unknown };

function pairsOf(name: string, value: unknown): string[] {
  if (value == null) return [];
  if (Array.isArray(value))
    return value.flatMap((item, index) =>
      pairsOf(isPlainObject(item) ? `${name}[${index}]` : name, item),
    );
  if (isPlainObject(value))
    return Object.entries(value).flatMap(([key, item]) => pairsOf(`${name}[${key}]`, item));
  const text = isDate(value) ? value.toJSON() : value;
  demand(
    Object(text) !== text && text !== null,
    `The parameter "${name}" must be plain data or a valid date`,
    value,
  );
  return [`${encodeURIComponent(name)}=${encodeURIComponent(String(text))}`];
}

export function withParams(url: string, params: Params): string {
  const query = Object.entries(params)
    .flatMap(([name, value]) => pairsOf(name, value))
    .join('&');
  return query ? `${url}${url.includes('?') ? '&' : '?'}${query}` : url;
}

/**
 * One step of a path. However they are encoded, an empty step and dots would address the parent.
 */
export function segmentOf(value: unknown, name: string): string {
  if ((typeof value === 'string' || Number.isFinite(value)) && !/^\.{0,2}$/.test(`${value}`))
    return encodeURIComponent(value as string);
  throw new TypeError(`The URL needs "${name}", and ${describe(value)} cannot be part of a path.`);
}

export const withId = (url: string, id: unknown): string =>
  url.replace(/\/?(?=\?|$)/, () => `/${segmentOf(id, 'id')}`);

export const withTrailingSlash = (url: string): string => url.replace(/\/?(?=\?|$)/, '/');

/** The scheme with the host, in lower case, and the path. Either may be empty. */
export function partsOf(url: string): { origin: string; path: string } {
  const [, origin = '', path] = /^((?:[a-z][a-z\d+.-]*:)?\/\/[^/?#]*)?([^?#]*)/i.exec(url)!;
  return { origin: origin.toLowerCase(), path };
}

export const originOf = (url: string): string => partsOf(url).origin;

/** The URL that a Location header names, given the URL that was asked for. */
export function resolved(location: string, base: string): string {
  const { origin, path } = partsOf(base);
  if (isAbsolute(location)) return location;
  if (location.startsWith('//')) return origin.replace(/\/\/.*/, '') + location;
  if (location.startsWith('/')) return origin + location;
  if (location.startsWith('?')) return origin + path + location;
  const steps = path.split('/').slice(1, -1);
  for (const step of location.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return `${origin}/${steps.join('/')}`;
}

/** Encodes what a URL may not contain, and leaves escapes as they are. */
export const escaped = (url: string): string =>
  url.replace(/[^!#-;=?-[\]_a-z~]+|%(?![\da-fA-F]{2})/g, encodeURIComponent);

export const isAbsolute = (url: string): boolean => /^[a-z][a-z\d+.-]*:\/\//i.test(url);
