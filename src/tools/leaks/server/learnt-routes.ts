// Learnt replies in the form that the setting `routes` takes.
import type { Reply } from '../../headless/network/routes';
import { callWithKey, shortKeyOf } from './calls';
import { onTheDayOf } from './dates';
import { plainReply } from './plain-reply';
import type { Replies } from './replies';
import { NATIVE } from './server';

/** The first route that matches wins, so the most exact ones come first. */
function byExactness(a: string, b: string): number {
  const [one, other] = [a, b].map(callWithKey);
  const stars = (key: string): number => key.split('*').length;
  return (
    stars(one.address) - stars(other.address) ||
    one.address.localeCompare(other.address, 'en') ||
    other.fields.length - one.fields.length ||
    a.localeCompare(b, 'en')
  );
}

export function routesFrom(replies: Replies, now?: number): Record<string, Reply> {
  const keys = Object.keys(replies).filter((key) => !key.startsWith(NATIVE));
  const routes = keys.map((key): [string, Reply] => [
    shortKeyOf(key, keys),
    plainReply(key, onTheDayOf(now, replies[key])),
  ]);
  return Object.fromEntries(routes.sort(([a], [b]) => byExactness(a, b)));
}
