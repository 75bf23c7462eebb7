// The queue in memory: a copy of this table's rows in anneal_queue, with indexes that keep the cost
// of each step the same however long the queue is.
import type { Id } from '../../core';
import type { Transaction } from './transaction';
import type { Draft, Write } from './write';

/** What waits for one record. */
interface Backlog {
  /** Oldest first. Only the first can be sent. */
  readonly writes: Write[];
  /** For each attribute, how many of those writes changed it. */
  readonly editCounts: Map<string, number>;
}

/** The highest position in any queue, so that those of different databases can be compared. */
let lastPosition = 0;

/** Hears of a write just before it changes or leaves. */
export type OnRevision = (write: Write, isLeaving: boolean) => void;

export class Queue {
  /** Oldest first. */
  readonly writes = new Set<Write>();
  readonly refused = new Set<Write>();
  readonly answered = new Set<Write>();
  /** The writes that mention each temporary id. */
  readonly referrers = new Map<string, Set<Write>>();
  private readonly backlogs = new Map<string, Backlog>();

  constructor(
    stored: readonly Write[],
    private readonly onRevision: OnRevision,
  ) {
    for (const write of stored) this.enter(write);
  }

  get recordCount(): number {
    return this.backlogs.size;
  }

  /** The ids of the records that wait, as text. */
  ids(): string[] {
    return [...this.backlogs.keys()];
  }

  has(id: Id): boolean {
    return this.backlogs.has(`${id}`);
  }

  writesOf(id: Id): readonly Write[] {
    return this.backlogs.get(`${id}`)?.writes ?? [];
  }

  firstOf(id: Id): Write | undefined {
    return this.writesOf(id)[0];
  }

  lastOf(id: Id): Write | undefined {
    const writes = this.writesOf(id);
    return writes[writes.length - 1];
  }

  /** Whether a write that waits behind a record's first one has changed this attribute. */
  isEditedAfter(first: Write, name: string): boolean {
    const count = this.backlogs.get(`${first.id}`)?.editCounts.get(name) ?? 0;
    return count > (first.edited.includes(name) ? 1 : 0);
  }

  add(transaction: Transaction, draft: Draft): Write {
    const write = { ...draft, position: transaction.tables.insertWrite(draft, lastPosition) };
    transaction.afterCommit(() => this.enter(write));
    return write;
  }

  /** The write stays the same object, in the same place. Change it only once in a transaction. */
  change(transaction: Transaction, write: Write, changes: Partial<Draft>): void {
    transaction.tables.updateWrite(write.position, { ...write, ...changes });
    transaction.afterCommit(() => {
      this.onRevision(write, false);
      const isMoving = changes.id !== undefined && `${changes.id}` !== `${write.id}`;
      this.unindex(write);
      if (isMoving) this.leaveBacklog(write);
      Object.assign(write, changes, { position: write.position });
      if (isMoving) this.joinBacklog(write);
      this.index(write);
    });
  }

  remove(transaction: Transaction, write: Write): void {
    transaction.tables.deleteWrite(write.position);
    transaction.afterCommit(() => {
      this.onRevision(write, true);
      this.unindex(write);
      this.leaveBacklog(write);
      this.writes.delete(write);
    });
  }

  private enter(write: Write): void {
    lastPosition = Math.max(lastPosition, write.position);
    this.writes.add(write);
    this.joinBacklog(write);
    this.index(write);
  }

  private joinBacklog(write: Write): void {
    const key = `${write.id}`;
    if (!this.backlogs.has(key)) this.backlogs.set(key, { writes: [], editCounts: new Map() });
    const { writes } = this.backlogs.get(key)!;
    let index = writes.length;
    while (index > 0 && writes[index - 1].position > write.position) index--;
    writes.splice(index, 0, write);
  }

  private leaveBacklog(write: Write): void {
    const { writes } = this.backlogs.get(`${write.id}`)!;
    if (writes[0] === write) writes.shift();
    else writes.splice(writes.indexOf(write), 1);
    if (writes.length === 0) this.backlogs.delete(`${write.id}`);
  }

  private index(write: Write): void {
    this.countEdits(write, 1);
    if (write.refusal) this.refused.add(write);
    if (write.answer) this.answered.add(write);
    for (const id of write.references) {
      if (!this.referrers.has(id)) this.referrers.set(id, new Set());
      this.referrers.get(id)!.add(write);
    }
  }

  private unindex(write: Write): void {
    this.countEdits(write, -1);
    this.refused.delete(write);
    this.answered.delete(write);
    for (const id of write.references) {
      const referrers = this.referrers.get(id);
      referrers?.delete(write);
      if (referrers?.size === 0) this.referrers.delete(id);
    }
  }

  private countEdits(write: Write, step: 1 | -1): void {
    const { editCounts } = this.backlogs.get(`${write.id}`)!;
    for (const name of write.edited) editCounts.set(name, (editCounts.get(name) ?? 0) + step);
  }
}
