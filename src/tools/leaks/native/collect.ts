// Gathers the native holds of the launch that is making its trips.
import type { CompiledApp } from '../../build/compiled-app';
import type { Ledger } from '../../headless/holds/ledger';
import type { Observer } from '../../headless/observer';
import { collectGarbage } from '../../heap/collect';
import type { Trip } from '../run/journey';
import { describeHolds, type FoundHold } from './holds';

/** The finder opens windows from outside the app, and closes some that the app never does. */
function isTheFindersDoing({ rule, stack }: FoundHold, { kind }: Trip): boolean {
  const closesTheFirstScreen = kind === 'permanent' || kind === 'reopened';
  return stack.length === 0 || (closesTheFirstScreen && rule === 'ios-tab-left-open');
}

export class HoldCollector {
  readonly observer: Observer = { ledger: (ledger) => void (this.ledger = ledger) };
  private ledger?: Ledger;

  /** Call this before a trip's verdict, so that the holds play no part in that. */
  async letGo(): Promise<void> {
    await this.ledger?.letGo(collectGarbage);
  }

  /** Call this after the verdict's collection. */
  take(compiled: CompiledApp, trip: Trip): FoundHold[] {
    const holds = describeHolds(this.ledger?.take() ?? [], compiled);
    return holds.filter((hold) => !isTheFindersDoing(hold, trip));
  }

  /** The launch has ended. */
  forget(): void {
    this.ledger = undefined;
  }
}
