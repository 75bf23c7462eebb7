import { existingHub } from '../events/backbone-interop';
import { admit, snapshotOf } from '../events/dispatch';
import { Events } from '../events/events';
import { log } from '../events/logger';
import { silence } from '../events/subscription';

/** Runs one step of a disposal. Whatever it throws is reported and stops no other step. */
export function runCleanup(step: () => unknown): void {
  try {
    step();
  } catch (error) {
    try {
      log('error', 'cleanup-failed', `A clean-up threw ${String(error)}`, { error });
    } catch {
      // The app's logger throws too, so the platform gets the error once the disposal is over.
      setTimeout(() => {
        throw error;
      }, 0);
    }
  }
}

/** Triggers `dispose`, except that a handler that throws does not cost the later ones their turn. */
export function announceDisposal(source: object): void {
  const hub = existingHub(source);
  for (const channel of [hub?.channels.dispose, hub?.all]) {
    for (const subscription of channel ? snapshotOf(channel) : []) {
      const args = channel === hub!.all ? ['dispose', source] : [source];
      if (admit(subscription, source))
        runCleanup(() => subscription.callback.apply(subscription.context || source, args));
    }
  }
}

/** Ends every subscription by and to `party`, without trusting its methods: an app may have replaced them. */
export function endEvents(party: object): void {
  silence(party);
  // A source that throws while dropping a listener interrupts stopListening, which goes on from there when called again.
  do runCleanup(() => Events.stopListening.call(party));
  while ((party as { _listening?: unknown })._listening);
  (Events.off as () => void).call(party);
}
