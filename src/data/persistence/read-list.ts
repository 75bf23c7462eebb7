// collection.fetch(). The reply is a list from some moment after the request began, so it is
// reconciled with what the app has added, written or destroyed since.
import type { Collection } from '../collection/collection';
import { applyItems, equalPlain, isNode, sameId, schemaOf, wrongShape } from '../internals';
import type { Node } from '../node';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { activityOf } from './activity';
import { noteRead } from './read-record';
import { giveUpFailedEdits, isAhead, peek, replyOptions, writeReply } from './replies';
import { Request } from './request';
import { Save } from './save';
import { WHOLE } from './timeline';
import type { IOOptions } from './types';

/** An item of the reply, and its attributes after the model's `parse`. */
interface Entry {
  readonly item: unknown;
  readonly data: PlainData;
}

/** Whether an item could be the record that a create has sent. */
const resembles = (sent: PlainData, data: PlainData): boolean =>
  Object.keys(sent).every(
    (name) => !sent[name] || !(name in data) || equalPlain(sent[name], data[name]),
  );

export class ListRead extends Request<Collection> {
  /** The members at the time of the request. */
  private readonly before: Set<Record>;
  /** The records with a write that overlaps this read. */
  private readonly written = new Set<Node>();

  constructor(collection: Collection, given?: IOOptions) {
    super(collection, 'reads', given);
    this.before = new Set(collection.models);
    for (const { target } of activityOf(collection).writes) this.written.add(target);
  }

  override noteOverlappingWrite(record: Node): void {
    this.written.add(record);
  }

  protected send(): unknown {
    return this.endpointWith('list').list(this.options, this.target);
  }

  protected override accept(response: unknown): void {
    // An empty reply, such as 304, says that nothing has changed.
    if (response === undefined || this.isOvertaken()) return;
    const { target, options } = this;
    const items = options.parse ? target.parse(response, options) : response;
    if (!Array.isArray(items))
      throw wrongShape('a list in the reply (parse() can pick it out)', items).at(target);
    const entries = this.entriesOf(items);
    for (const member of this.before) giveUpFailedEdits(this, member);
    this.apply(entries);
  }

  /** Whether a later fetch has been answered already. */
  private isOvertaken(): boolean {
    return this.timeline.synced.isAfter(this.target, WHOLE, this.since);
  }

  /** Refuses an item that would make a blank member. */
  private entriesOf(items: unknown[]): Entry[] {
    const { model } = this.target;
    const { attributes, open } = schemaOf(model as never);
    const declared = attributes.map(({ name }) => name);
    return items.map((item, index) => {
      const data = item == null ? {} : peek(model, item, this.options);
      const names = open ? Object.keys(data) : declared;
      if (isNode(data) || names.some((name) => data[name] !== undefined)) return { item, data };
      const expected = 'an item with some attribute of the model, after its parse() if it has one';
      throw wrongShape(expected, JSON.stringify(item)).at(this.target, `[${index}]`);
    });
  }

  private memberFor({ data }: Entry): Record | undefined {
    return this.target._withId(data[this.target.model.idAttribute]);
  }

  private apply(entries: Entry[], overrides?: IOOptions): void {
    const { target, timeline, since } = this;
    if (target._isDisposed || this.isOvertaken()) return;
    const options = replyOptions(this, true, overrides);
    const update = writeReply(this, () =>
      applyItems(target, this.reconcile(entries, options), options),
    );
    if (options.remove !== false) timeline.synced.stamp(target, WHOLE, since);
    // A reset both removes and adds the members that it keeps.
    const kept = new Set(update.removed);
    const fresh = kept.size ? update.added.filter((record) => !kept.has(record)) : update.added;
    if (timeline.isShared) this.stampAll(entries, fresh, options);
    if (this.endpoint?._noteStored) {
      const merges = options.merge !== false && !options.reset;
      const updated = new Set(merges ? target.models : fresh);
      for (const entry of entries) {
        const member = this.memberFor(entry);
        if (member && updated.has(member)) noteRead(this, member, entry.data);
      }
    }
    update.announce();
  }

  /**
   * Items that were new, or equal to their member, have no stamps yet for an older reply to see.
   */
  private stampAll(entries: Entry[], fresh: Record[], options: IOOptions): void {
    for (const entry of entries) {
      const member = this.memberFor(entry);
      if (member) for (const name in entry.data) options._keeps!(member, name, entry.data[name]);
    }
    // Any stamp tells a record that a reply brought from one that the app added.
    for (const record of fresh) this.timeline.synced.stamp(record, WHOLE, 0);
  }

  /** The list that the collection should have: the items, and the members that they cannot know. */
  private reconcile(entries: Entry[], options: IOOptions): unknown[] {
    const { idAttribute } = this.target.model;
    const writtenIds = new Set([...this.written].map((record) => `${(record as Record).id}`));
    const creates = [...activityOf(this.target).writes].filter(
      (write): write is Save => write instanceof Save && write.isCreate,
    );
    const listed = new Set<Record>();
    const result: unknown[] = [];
    for (const entry of entries) {
      const member = this.memberFor(entry);
      if (member) {
        listed.add(member);
        result.push(options.reset && isAhead(this, member) ? member : entry.item);
        continue;
      }
      const id = entry.data[idAttribute];
      // A record that was written meanwhile and is not a member has been destroyed.
      if (id != null && writtenIds.has(`${id}`)) continue;
      const create = creates.find(({ snapshot }) => resembles(snapshot, entry.data));
      if (create) this.holdBack(entry, create);
      else result.push(entry.item);
    }
    if (options.remove !== false) this.keepNewerMembers(result, listed);
    return result;
  }

  /** An unknown item may be a record whose create is not answered yet. It waits for that id. */
  private holdBack(entry: Entry, create: Save): void {
    const id = entry.data[this.target.model.idAttribute];
    create.afterwards.push(() => {
      if (!sameId(create.target.id, id)) this.apply([entry], { remove: false, reset: false });
    });
  }

  private keepNewerMembers(result: unknown[], listed: Set<Record>): void {
    const { models } = this.target;
    const lastListed = models.map((member) => listed.has(member)).lastIndexOf(true);
    models.forEach((member, index) => {
      if (listed.has(member)) return;
      const wasAddedMeanwhile = !this.before.has(member) && !this.timeline.synced.has(member);
      if (wasAddedMeanwhile || isAhead(this, member))
        result.splice(index < lastListed ? index : result.length, 0, member);
    });
  }
}
