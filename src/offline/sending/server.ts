// What the sender knows about one server, which several endpoints may share.
//
// A failure such as a timeout stalls all of a server's writes, so that they keep their order. But
// the fault may lie with the first write. So once that is a suspect, one other write is sent as a
// probe in each round. If the probe fails too, the server stalls again. If it gets through, the
// suspect is tried at once: it then succeeds, or is singled out and stalls nothing any more.
import type { Write } from '../storage/write';
import type { Queued } from './holdups';
import { Reminders } from './reminders';
import type { Trouble } from './trouble';

export class Server {
  readonly reminders: Reminders;
  /** The writes that have failed, and sit out until the next round. */
  readonly resting = new Set<Write>();
  /** While there is one, no other write goes to this server. */
  stalledAt: Queued | undefined;
  /** The suspect that a probe is being looked for, or sent for. */
  probingFor: Queued | undefined;
  /** Whether this round may still send a probe. */
  hasProbeLeft = true;
  /** The suspects that are told to wait. They sit out until the others have had a whole round. */
  readonly sittingOut = new Set<Write>();
  wasToldToWait = false;
  hasJustAnswered = false;
  /** Those that failed as probes. The others get their turn first. */
  readonly failedProbes = new Set<Write>();
  private readonly suspects = new Set<Write>();

  constructor(tryAgain: (server: Server) => void) {
    this.reminders = new Reminders(() => tryAgain(this));
  }

  get needsAnotherRound(): boolean {
    return !!this.stalledAt || this.resting.size > 0;
  }

  canTake(write: Write): boolean {
    if (this.stalledAt || this.reminders.isServerBusy || this.resting.has(write)) return false;
    return !this.probingFor || !this.failedProbes.has(write);
  }

  startRound(): void {
    this.resting.clear();
    if (!this.wasToldToWait) this.sittingOut.clear();
    this.wasToldToWait = false;
    for (const write of this.sittingOut) this.resting.add(write);
    this.stalledAt = undefined;
    this.probingFor = undefined;
    this.hasProbeLeft = true;
  }

  /** For a write that has left the queue, or has been changed so that it deserves a new try. */
  forget(write: Write): void {
    for (const set of [this.resting, this.failedProbes, this.suspects, this.sittingOut])
      set.delete(write);
    if (this.stalledAt?.write === write) this.stalledAt = undefined;
    if (this.probingFor?.write === write) this.probingFor = undefined;
  }

  /** Some request has succeeded. Says whether there are suspects to try at once. */
  noteAnswer(): boolean {
    const suspects = [...this.suspects];
    for (const write of suspects) this.forget(write);
    this.failedProbes.clear();
    this.hasProbeLeft = true;
    this.hasJustAnswered = true;
    return suspects.length > 0;
  }

  /** `mayStall` is for a failure that other writes would probably meet too. */
  noteFailure(queued: Queued, trouble: Trouble, mayStall: boolean, mayProbe: boolean): void {
    const { write } = queued;
    if (trouble.isSuspect && this.hasJustAnswered) trouble.isSingledOut = true;
    if (trouble.isSuspect && !trouble.isSingledOut) this.suspects.add(write);
    if (!mayStall || trouble.isSingledOut) return void this.resting.add(write);

    this.hasJustAnswered = false;
    if (this.probingFor) {
      this.failedProbes.add(write);
      this.hasProbeLeft = false;
      this.stopProbing();
    } else if (trouble.isSuspect && mayProbe && this.hasProbeLeft) {
      this.resting.add(write);
      this.probingFor = queued;
    } else {
      this.stalledAt = queued;
    }
  }

  stopProbing(): void {
    this.stalledAt = this.probingFor;
    this.probingFor = undefined;
  }
}
