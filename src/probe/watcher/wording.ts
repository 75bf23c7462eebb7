// What the watcher says, in the log and on the screen.
import { keyOf } from './lines';
import type { WatchedLeak } from './types';

const NO_LINE =
  'No listener, timer or request of the screen is known to be live. Look for a variable, a list ' +
  'or a promise that keeps the screen, or run `npx anneal leaks`.';

export function describeLeak({ controller, copies, lines }: WatchedLeak): string {
  const count = copies === 1 ? '1 closed copy is' : `${copies} closed copies are`;
  const heading = `The screen "${controller}" leaks: ${count} still in memory.`;
  if (lines.length === 0) return `${heading} ${NO_LINE}`;
  const places = lines.map((line) => `  ${keyOf(line)}  ${line.holder}`);
  return [`${heading} Probably held by:`, ...places].join('\n');
}

export function summaryOf(leaks: WatchedLeak[]): string {
  return leaks.length === 1 ? `Leak in ${leaks[0].controller}` : `Leaks in ${leaks.length} screens`;
}
