// The steps of a disposal. None of them throws: an error is logged, and the next step runs.
import { type BackboneObject, existingHub } from '../events/backbone-interop';
import { admit, snapshotOf } from '../events/dispatch';
import { Events } from '../events/events';
import type { Channel } from '../events/hub';
import { log } from '../events/logger';

export function reportCleanupError(error: unknown): void {
  try {
    log('error', 'cleanup-failed', `A clean-up threw ${String(error)}`, { error });
  } catch {
    // The app's logger throws too, so the platform gets the error once the disposal is over.
    setTimeout(() => {
      throw error;
    }, 0);
  }
}

/** Calls `step` with `receiver` as its `this`, and reports what it throws. */
export function runCleanup(step: (this: never) => unknown, receiver?: object): void {
  try {
    step.call(receiver as never);
  } catch (error) {
    reportCleanupError(error);
  }
}

function announceTo(channel: Channel, source: object, args: unknown[]): void {
  for (const subscription of snapshotOf(channel)) {
    if (admit(subscription, source))
      runCleanup(() => subscription.callback.apply(subscription.context || source, args));
  }
}

/**
 * Triggers `dispose`, except that a handler that throws does not cost the later ones their turn.
 */
export function announceDisposal(source: object): void {
  const hub = existingHub(source);
  if (!hub) return;
  const { all } = hub;
  if (hub.channels.dispose) announceTo(hub.channels.dispose, source, [source]);
  if (all) announceTo(all, source, ['dispose', source]);
}

/** Ends every subscription by and to `target`. It does not use its methods, which apps replace. */
export function endEvents(target: BackboneObject): void {
  target._silenced = true;
  if (target._listeningTo) runCleanup(Events.stopListening, target);
  // A source that throws as it drops a listener interrupts stopListening, which then resumes.
  while (target._listening) runCleanup(Events.stopListening, target);
  if (existingHub(target)) (Events.off as () => void).call(target);
}
