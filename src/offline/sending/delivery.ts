// One try at one write: send it, and act on what comes back.
import { log } from '../../core';
import type { IOError } from '../../io/errors';
import { findBrokenReference } from '../references';
import type { Replica } from '../replica';
import type { Answer, Write } from '../storage/write';
import { confirm, readAnswer } from './confirming';
import { decide, examine, isAlreadyStored } from './conflicts';
import { asFailure, isGone, verdictOn } from './failures';
import { refuse } from './refusing';
import { sendWrite } from './requests';

/** After this many decisions in a row that led to another conflict, the write counts as refused. */
const MOST_DECISIONS = 3;

/** How a server rejects a key that it has seen with another body. */
const SPENT_KEY_STATUSES = [400, 409, 422];

const nextTick = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 0));

export class Delivery {
  /** The writes about which `onConflict` is making up its mind. */
  private readonly deciding = new WeakSet<Write>();
  private readonly decisionCounts = new WeakMap<Write, number>();
  /** Answers that could not be stored, as on a full disk. Their writes are not sent again. */
  private readonly unstoredAnswers = new WeakMap<Write, Answer>();

  constructor(private readonly replica: Replica) {}

  /** Whether the write is next for its record, and waits for nothing that the app has to do. */
  canTry(write: Write): boolean {
    if (!this.isFirst(write) || write.refusal || this.deciding.has(write)) return false;
    return !write.answer || !!this.replica.storage.converter;
  }

  /** Rejects if the write has to be tried again later. Says whether the server took it. */
  async attempt(write: Write): Promise<boolean> {
    let answer = write.answer ?? this.unstoredAnswers.get(write);
    if (!answer && !this.areReferencesReady(write)) return false;
    answer ??= await this.send(write);
    // A fetch that is on its way from the table to its collection must get there before ids change.
    if (answer && this.replica.fetches.size > 0) await nextTick();
    if (!answer || !this.isFirst(write)) return false;
    this.accept(write, answer);
    return true;
  }

  /** Stores what the server has answered, or keeps it until that can be done. */
  accept(write: Write, answer: Answer): void {
    this.unstoredAnswers.set(write, answer);
    try {
      if (this.canRead(write)) this.storeAnswer(write, answer);
      else this.keepAnswer(write, answer);
    } catch (error) {
      if (!write.answer) this.keepAnswer(write, answer);
      // With no class, the table may be out of reach because its migrations cannot run yet.
      if (this.replica.storage.converter) throw error;
    }
    this.unstoredAnswers.delete(write);
    this.decisionCounts.delete(write);
  }

  private isFirst(write: Write): boolean {
    return this.replica.queue.firstOf(write.id) === write;
  }

  private canRead(write: Write): boolean {
    return !write.needsClass || write.action === 'destroy' || !!this.replica.storage.converter;
  }

  private areReferencesReady(write: Write): boolean {
    const broken = findBrokenReference(this.replica, write);
    if (broken) {
      const message = `It refers to a record that was never created (temporary id ${broken}).`;
      refuse(this.replica, write, { name: 'ReferenceError', message, status: 0 });
      return false;
    }
    // Two new records may refer to each other after an edit. So an edited create does not wait: it
    // goes without those references, and an update brings them later.
    return write.references.length === 0 || !!write.isRewritten;
  }

  /** Gives the server's answer, or nothing if the write was dealt with in another way. */
  private async send(write: Write): Promise<Answer | undefined> {
    this.replica.noteTry(write);
    try {
      return await sendWrite(this.replica, write);
    } catch (error) {
      if (!this.isFirst(write)) return undefined;
      // An earlier try may have deleted it, and either way it is gone.
      if (write.action === 'destroy' && isGone(error)) return {};
      const verdict = verdictOn(error);
      if (verdict !== 'refused' && verdict !== 'conflict') throw error;
      return this.onRejected(write, error as IOError, verdict === 'conflict');
    }
  }

  private async onRejected(
    write: Write,
    error: IOError,
    isConflict: boolean,
  ): Promise<Answer | undefined> {
    const { replica } = this;
    if (write.isKeySpent && SPENT_KEY_STATUSES.includes(error.status)) {
      const renewed = { idempotencyKey: Ti.Platform.createUUID(), isKeySpent: undefined };
      replica.storage.transaction('create', (transaction) =>
        replica.queue.change(transaction, write, renewed),
      );
      return this.send(write);
    }
    if (isConflict) return this.onConflict(write, error);
    refuse(replica, write, asFailure(error));
    return undefined;
  }

  private async onConflict(write: Write, error: IOError): Promise<Answer | undefined> {
    const { replica } = this;
    // The two versions cannot be compared yet.
    if (write.needsClass && !replica.storage.converter) throw error;
    const conflict = await examine(replica, write, error);
    if (!this.isFirst(write)) return undefined;
    if (isAlreadyStored(replica, conflict)) return { reply: conflict.reply, etag: conflict.etag };

    const count = this.decisionCounts.get(write) ?? 0;
    if (!replica.onConflict || count >= MOST_DECISIONS) {
      this.decisionCounts.delete(write);
      refuse(replica, write, asFailure(error));
      return undefined;
    }
    this.decisionCounts.set(write, count + 1);
    this.deciding.add(write);
    const decision = decide(replica, conflict)
      .catch(reportFailure)
      .then(() => {
        this.deciding.delete(write);
        if (this.canTry(write)) replica.reports.ready(write);
      });
    // A function that asks the user must not hold up the other records.
    await Promise.race([decision, nextTick()]);
    return undefined;
  }

  private storeAnswer(write: Write, answer: Answer): void {
    const confirmation = readAnswer(this.replica, write, answer);
    if (!confirmation) {
      const message = 'The server took the record, but its reply names no id.';
      const failure = { name: 'ReplyError', message, status: 0, body: answer.reply };
      return refuse(this.replica, write, failure);
    }
    try {
      confirm(this.replica, write, confirmation);
    } catch (error) {
      // A value that the record or the table cannot take must not keep the write in the queue.
      confirm(this.replica, write, { ...confirmation, data: {} });
      log('error', 'offline-failed', `A reply's values were not stored: ${error}`, { error });
    }
  }

  private keepAnswer(write: Write, answer: Answer): void {
    const { queue, storage } = this.replica;
    storage.transaction(write.action, (transaction) =>
      queue.change(transaction, write, { answer }),
    );
    this.replica.noteChange(write.id);
  }
}

export function reportFailure(error: unknown): void {
  log('error', 'offline-failed', `The offline queue could not go on: ${error}`, { error });
}
