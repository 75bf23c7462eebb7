import type { Response } from './transport';
import { headerOf } from './transport';

interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  readonly path: string;
  readonly expiresAt: number;
}

/** Repeated headers are joined with commas, and so is a date. A cookie starts with `name=`. */
const BETWEEN_COOKIES = /,(?=\s*[^;,=\s]+=)/;

function splitAtEquals(text: string): [string, string] {
  const [name, ...rest] = text.split('=');
  return [name.trim(), rest.join('=').trim()];
}

const isWithin = (host: string, domain: string): boolean =>
  host === domain || host.endsWith(`.${domain}`);

function parse(text: string, url: URL, now: number): Cookie {
  const [[name, value], ...rest] = text.split(';').map(splitAtEquals);
  const attributes = new Map(rest.map(([key, setting]) => [key.toLowerCase(), setting]));
  const maxAge = attributes.get('max-age');
  const expiresAt = maxAge
    ? now + 1000 * Number(maxAge)
    : Date.parse(attributes.get('expires') ?? '');
  return {
    name,
    value,
    domain: attributes.get('domain')?.replace(/^\./, '') ?? url.hostname,
    path: attributes.get('path') ?? url.pathname.replace(/\/[^/]*$/, ''),
    expiresAt: Number.isNaN(expiresAt) ? Infinity : expiresAt,
  };
}

/** The cookies that all of an app's clients share. */
export class CookieJar {
  private readonly cookies = new Map<string, Cookie>();

  /** The Cookie header for a request, or an empty string. */
  headerFor(address: string, now: number): string {
    if (this.cookies.size === 0 || !URL.canParse(address)) return '';
    const { hostname, pathname } = new URL(address);
    return [...this.cookies.values()]
      .filter(({ domain, path }) => isWithin(hostname, domain) && pathname.startsWith(path))
      .filter(({ expiresAt }) => expiresAt > now)
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
  }

  keepFrom(response: Response, address: string, now: number): void {
    const header = headerOf(response, 'set-cookie');
    if (!header || !URL.canParse(address)) return;
    const url = new URL(address);
    for (const text of String(header).split(BETWEEN_COOKIES)) {
      const cookie = parse(text, url, now);
      if (isWithin(url.hostname, cookie.domain))
        this.cookies.set(`${cookie.domain} ${cookie.path} ${cookie.name}`, cookie);
    }
  }

  /** Those of one host, which may be given as a URL, or all. */
  clear(address?: string): void {
    const host = address && URL.canParse(address) ? new URL(address).hostname : address;
    for (const [key, { domain }] of this.cookies)
      if (host === undefined || isWithin(host, domain)) this.cookies.delete(key);
  }
}
