// What is known about a write that has failed. It is kept in memory only.
//
// A write that fails may be at fault itself, or the server may be down for all. It is "singled out"
// once it has failed again right after the server had answered another request.
import type { WriteFailure } from '../types';
import { asFailure, neverLeft, type Verdict, verdictOn } from './failures';

/** A write that has failed more often than this may itself be the cause. */
const MOST_FAILURES = 3;
const MINUTE = 60000;

export class Trouble {
  error!: WriteFailure;
  verdict!: Verdict;
  count = 0;
  isSingledOut = false;
  /** Whether the requests did not leave the phone. The count starts again when that changes. */
  private isOffline = false;
  private since = Date.now();
  private statusSince = Date.now();

  /** A try that a save has set off does not count, since saves can come in quick succession. */
  note(error: unknown, counts: boolean): void {
    if (neverLeft(error) !== this.isOffline) {
      this.count = 0;
      this.since = Date.now();
      this.isSingledOut = false;
    }
    this.isOffline = neverLeft(error);
    const failure = asFailure(error);
    if (failure.status !== this.error?.status) this.statusSince = Date.now();
    this.error = failure;
    this.verdict = verdictOn(error);
    if (counts || this.count === 0) this.count++;
  }

  get isSuspect(): boolean {
    return this.count > MOST_FAILURES;
  }

  hasLasted(minutes: number): boolean {
    return this.isSuspect && Date.now() - this.since >= minutes * MINUTE;
  }

  hasHadStatus(status: number, minutes: number): boolean {
    return this.error.status === status && Date.now() - this.statusSince >= minutes * MINUTE;
  }

  /** Whether the server has answered this very write with an error of its own, such as 500. */
  get isAnswered(): boolean {
    return this.verdict === 'failed' && this.error.name !== 'StorageError';
  }

  /** Whether it is of no use to wait for this write, if the user has changed the record since. */
  get keepsFailing(): boolean {
    const { name, status } = this.error;
    // A conflict that is tried again is a create that the server is still working on.
    if (!this.isSuspect || name === 'StorageError' || this.verdict === 'conflict') return false;
    if (this.isAnswered || this.isSingledOut) return true;
    if (name === 'NetworkError') return !this.isOffline && this.hasLasted(10);
    return this.verdict === 'unavailable' && status !== 503 && this.hasLasted(2);
  }
}
