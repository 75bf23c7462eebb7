// iOS answers a GET from its own cache, without asking the server, while the earlier reply is fresh.
import { headerOf, type Request, type Response } from './transport';

interface Entry {
  readonly response: Response;
  /** The request headers that the reply's `Vary` names, as they were sent. */
  readonly variant: string;
  readonly freshUntil: number;
}

/** So that a long run does not grow. */
const KEPT_REPLIES = 100;

const FORBIDS_REUSE = /no-cache|no-store/i;

/** For how many milliseconds a reply may be used again, by the rules of HTTP. */
function lifetimeOf(response: Response, now: number): number {
  const control = headerOf(response, 'cache-control') ?? '';
  if (response.status !== 200 || FORBIDS_REUSE.test(control)) return 0;
  const maxAge = /(?:^|[\s,])max-age=(\d+)/i.exec(control);
  if (maxAge) return Number(maxAge[1]) * 1000;
  const dateIn = (name: string): number => Date.parse(headerOf(response, name) ?? '');
  const sentAt = dateIn('date') || now;
  if (headerOf(response, 'expires') !== undefined) return dateIn('expires') - sentAt || 0;
  // With no limit given, a reply is fresh for a tenth of the time for which it has not changed.
  return (sentAt - dateIn('last-modified')) / 10 || 0;
}

function variantOf({ headers }: Request, response: Response): string {
  const names = (headerOf(response, 'vary') ?? '').toLowerCase().split(',');
  return names.map((name) => headers[name.trim()]).join('\n');
}

export class ReplyCache {
  private readonly entries = new Map<string, Entry>();

  find(request: Request, now: number): Response | undefined {
    const { method, url, headers, usesCache } = request;
    if (!usesCache || method !== 'GET') return undefined;
    if (FORBIDS_REUSE.test(headers['cache-control'] ?? '')) return undefined;
    const entry = this.entries.get(url);
    if (!entry || entry.freshUntil <= now) return undefined;
    return entry.variant === variantOf(request, entry.response) ? entry.response : undefined;
  }

  /** Any answer from the server takes the place of the earlier one, also that to a write. */
  keep(request: Request, response: Response, now: number): void {
    const { method, url, usesCache } = request;
    if (this.entries.get(url)?.response === response) return;
    this.entries.delete(url);
    const lifetime = usesCache && method === 'GET' ? lifetimeOf(response, now) : 0;
    if (lifetime <= 0) return;
    const variant = variantOf(request, response);
    this.entries.set(url, { response, variant, freshUntil: now + lifetime });
    const [oldest] = this.entries.keys();
    if (this.entries.size > KEPT_REPLIES) this.entries.delete(oldest);
  }
}
