// collection.create(): a save that also adds the record, and takes it out again on failure.
import type { Collection } from '../collection/collection';
import { deferErrors } from '../internals';
import type { Record } from '../record/record';
import { Save } from './save';
import type { IOOptions } from './types';

export class Create extends Save {
  private readonly wasMember: boolean;

  constructor(
    private readonly collection: Collection,
    record: Record,
    given: IOOptions | undefined,
    deferred: unknown,
  ) {
    super(record, given, { collection, deferred });
    this.wasMember = collection.has(record);
  }

  protected override begin(): void {
    super.begin();
    const { wait, validate } = this.options;
    if (!wait && (validate === false || this.target.isValid())) this.add();
  }

  protected override updateMembership(): void {
    const hasSucceeded = this.state === 'succeeded';
    if (hasSucceeded && this.options.wait) deferErrors(() => this.add());
    // A write that is still waiting decides what becomes of the record.
    if (!hasSucceeded && !this.wasMember && this.activity.writes.size === 0)
      deferErrors(() => this.collection.remove(this.target, { unset: true }));
  }

  private add(): void {
    if (!this.collection._isDisposed && !this.activity.destroyed)
      this.collection.add(this.target, this.given);
  }
}
