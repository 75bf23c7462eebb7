// Puts the dates of a learnt reply on the app's own today. An app shows this month's entries or
// the coming events, and takes a token from years ago for one that has expired.
import { valueFor } from '../../app-index/guesses';
import type { JsonObject } from './replies';

const dayOf = (date: string): string => date.slice(0, 'yyyy-mm-dd'.length);

export function onTheDayOf(now: number | undefined, reply: JsonObject): JsonObject {
  const placeholder = valueFor('placeholder', 'date') as string;
  const text = JSON.stringify(reply);
  if (now === undefined || !text.includes(placeholder)) return reply;
  const today = placeholder.replace(dayOf(placeholder), dayOf(new Date(now).toISOString()));
  return JSON.parse(text.replaceAll(placeholder, today)) as JsonObject;
}
