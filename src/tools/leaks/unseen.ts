// Reads the subscribing lines that never ran.
import type { AppIndex } from '../app-index/app-index';
import { scriptOf } from '../app-index/script';
import { type Subscription, subscriptionsAt, undoingCallsOf } from '../app-index/subscriptions';
import type { SourcePosition } from '../build/positions';
import type { Suspect, UnseenLine } from './report';

/** A line that the index cannot read is kept, since nothing is known against it. */
export function canOutliveItsScreen(index: AppIndex, line: SourcePosition): boolean {
  const subscriptions = subscriptionsAt(index, line);
  return subscriptions.length === 0 || subscriptions.some(({ lifetime }) => lifetime !== 'screen');
}

function reasonFor({ call, source, event }: Subscription): string {
  if (!source)
    return 'It starts something that runs until it is stopped, and nothing in the app can stop it.';
  const subject = `${scriptOf(call).textOf(source)}${event ? ` '${event}'` : ''}`;
  return `It listens to ${subject}, which lives as long as the app, and nothing in the app can remove this listener.`;
}

/** What a module does outside its functions, it does once, and for no screen. */
function mayRunAgain({ call }: Subscription): boolean {
  return scriptOf(call).controller !== undefined || call.getFunctionParent() !== null;
}

export function suspectsAmong(index: AppIndex, lines: UnseenLine[]): Suspect[] {
  return lines.flatMap((line) => {
    const suspect = subscriptionsAt(index, line).find(
      (each) =>
        each.lifetime === 'app' &&
        each.method !== 'once' &&
        mayRunAgain(each) &&
        undoingCallsOf(index, each).length === 0,
    );
    return suspect ? { ...line, reason: reasonFor(suspect) } : [];
  });
}
