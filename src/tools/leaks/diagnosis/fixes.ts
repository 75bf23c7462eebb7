import type { HoldKind } from '../../headless/observer';
import type { Leak, LeakKind } from '../report';
import type { Link } from './links';
import { isSubscription } from './wording';

const WHEN = 'when the window closes';

const OWNED_BY_CONTROLLER =
  /\$\.(listenTo|listenToOnce|setTimeout|setInterval|own|guard|bindList|bindInput|useResources)\(/;

const HOLD_FIXES: Record<HoldKind, string> = {
  listener: `Call removeEventListener with this same function ${WHEN}, or subscribe with ti-anneal's $.listenTo(source, name, handler).`,
  interval: `Call clearInterval ${WHEN}, or start it with ti-anneal's $.setInterval.`,
  timeout: `Call clearTimeout ${WHEN}, or start it with ti-anneal's $.setTimeout.`,
  request: `Call abort() on the client ${WHEN}, or hand it to ti-anneal's $.own(client).`,
  animation: `Stop starting the animation again ${WHEN}, or give it an end.`,
  window: 'Close this window together with the screen that opened it.',
  dialog: `Hide the dialog ${WHEN}.`,
  receiver: `Call Ti.Android.unregisterBroadcastReceiver ${WHEN}.`,
};

export const OUTSIDE_FIX =
  'Keep no controller or view in a variable or a mock function of the test: look it up where it is used.';

/** For what piles up without holding a screen. */
export function fixForPile(kind: LeakKind): string {
  const isTimer = kind === 'interval' || kind === 'timeout';
  return isTimer
    ? 'Clear the earlier timer before starting another, or start it only once.'
    : 'Remove the earlier listener before adding another, or add it only once.';
}

export function kindOf(link: Link, file: string, holder: string): LeakKind {
  if (link.hold) return link.hold.kind;
  if (isSubscription(link)) return file.endsWith('.xml') ? 'binding' : 'subscription';
  if (holder.startsWith('pending promise')) return 'promise';
  const kind = link.use?.site.kind;
  return kind === 'variable' || kind === 'property' ? kind : 'call';
}

export function fixFor(
  link: Link,
  { file, code, holder }: Pick<Leak, 'file' | 'code' | 'holder'>,
): string {
  const { hold, use } = link;
  if (OWNED_BY_CONTROLLER.test(code)) {
    return `This lasts as long as the controller does. Call its dispose(), or without ti-anneal its stopListening(), ${WHEN}.`;
  }
  if (hold) return HOLD_FIXES[hold.kind];
  if (file.endsWith('.xml') && isSubscription(link)) {
    return `Call $.destroy() on this view's controller ${WHEN}. ti-anneal's install() does so for you.`;
  }
  if (isSubscription(link))
    return `Unsubscribe this same function ${WHEN}, or subscribe with ti-anneal's $.listenTo(source, name, handler).`;
  if (holder.startsWith('pending promise'))
    return "Make sure that the promise settles, or wait for it through ti-anneal's $.guard(promise).";
  if (holder.startsWith('global.') && use?.site.kind === 'variable') {
    return `Declare ${use.site.name} with const, let or var: without that it is a global.`;
  }
  if (use?.site.kind === 'variable' || use?.site.kind === 'property') {
    return `Clear or delete ${holder} ${WHEN}, or keep data there instead of the screen.`;
  }
  return `Take it out of ${holder} ${WHEN}, or keep data there instead of the screen.`;
}
