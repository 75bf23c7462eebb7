// Calling the handlers of an event, in the general case. trigger.ts has the quick one.
import { type Channel, type Hub, listChannel, unsubscribe } from './hub';
import { type EventObject, type Subscription, ENDED, ONCE, SPENT } from './subscription';

/** Whether a `once` or ended subscription may run now. It ends a `once` subscription. */
export function admit(subscription: Subscription, source: unknown): boolean {
  const { flags } = subscription;
  if (flags & SPENT) return false;
  if (flags & ONCE) {
    subscription.flags |= SPENT;
    unsubscribe(subscription);
  }
  if (!(flags & ENDED)) return true;
  const receiver = (subscription.context || source) as EventObject;
  return !receiver._silenced;
}

export function snapshotOf(channel: Channel): Subscription[] {
  channel.snapshot ??= listChannel(channel);
  return channel.snapshot;
}

function deliverList(
  subscriptions: Subscription[],
  source: object,
  args: unknown[],
  errors?: unknown[],
): void {
  for (const subscription of subscriptions) {
    try {
      if (subscription.flags < ONCE || admit(subscription, source))
        subscription.callback.apply(subscription.context || source, args);
    } catch (error) {
      if (!errors) throw error;
      errors.push(error);
    }
  }
}

/** Triggers one event. Given `errors`, it collects what handlers throw and carries on. */
export function emitList(
  hub: Hub,
  source: object,
  name: string,
  args: unknown[],
  errors?: unknown[],
): void {
  const channel = hub.channels[name];
  const catchAll = hub.all && snapshotOf(hub.all);
  if (channel) deliverList(snapshotOf(channel), source, args, errors);
  if (catchAll) deliverList(catchAll, source, [name, ...args], errors);
}
