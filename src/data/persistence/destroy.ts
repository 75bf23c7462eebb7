// record.destroy(). The record leaves its collections at once, or with `wait` after success, and
// is put back in its places on failure.
import { deferErrors, discard } from '../internals';
import type { Record } from '../record/record';
import type { Id } from '../types';
import { activityOf, collectionsOf } from './activity';
import { loggingErrors, Request } from './request';
import type { IOOptions } from './types';

export class Destroy extends Request<Record> {
  /** In a bulk write, it takes the id in place of the endpoint. A new record has none. */
  sendInBatch?: (id: Id | undefined) => unknown;

  private readonly hadOwner: boolean;
  private readonly places: number[];

  constructor(record: Record, given?: IOOptions) {
    super(record, 'writes', given, collectionsOf(record));
    this.hadOwner = !!record.collection;
    // A bulk write takes members from the end.
    this.places = this.collections.map(({ models }) => models.lastIndexOf(record));
  }

  protected override begin(): void {
    activityOf(this.target).destroyed = this.promise;
    if (!this.options.wait) this.takeOut();
  }

  protected send(): unknown {
    const { target, options } = this;
    if (this.sendInBatch) return this.sendInBatch(target.id);
    if (target.isNew()) return undefined;
    return this.endpointWith('destroy').destroy(target.id!, options, target);
  }

  protected override end(): void {
    const { target } = this;
    for (const collection of this.collections) this.timeline.synced.stampOwners(collection);
    if (this.state !== 'succeeded') return this.putBack();
    if (this.options.wait) this.takeOut();
    // Its owner would have disposed it on removal, but its handlers are still to hear the outcome.
    if (this.hadOwner) this.promise.then(() => loggingErrors(() => discard(target)));
  }

  private takeOut(): void {
    const { target, options } = this;
    for (const collection of collectionsOf(target))
      deferErrors(() => collection.remove(target, { ...options, unset: true }));
    this.announce('destroy', this.collections[0]);
  }

  private putBack(): void {
    activityOf(this.target).destroyed = undefined;
    this.collections.forEach((collection, index) => {
      const place = collection.comparator ? {} : { at: this.places[index] };
      if (!collection._isDisposed) deferErrors(() => collection.add(this.target, place));
    });
  }
}
