// collection.save() and collection.destroyAll().
//
// Each member gets a request of its own, with its events and its place in the record's queue.
// The members are grouped by the endpoint that their class uses. A group goes in one call if that
// endpoint has `saveAll` or `destroyAll`, and otherwise a few at a time, so that a slow server
// does not make the last ones time out.
import type { Collection } from '../collection/collection';
import { classNameOf, describe } from '../internals';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import type { Id } from '../types';
import { markHandled } from './abortable';
import { activityIfAny, activityOf, endpointOf, refuse } from './activity';
import { Destroy } from './destroy';
import { loggingErrors, Request } from './request';
import { refuseInvalid, Save } from './save';
import type { Endpoint, IOOptions } from './types';

const AT_A_TIME = 4;

type Member = Request<Record> & { sendInBatch?: (item: never) => unknown };

/** Makes the one call for a group, and gives a list of replies in the order of the items. */
type SendAll<Item> = (items: Item[], records: Record[]) => unknown;

/**
 * Each member's item joins the batch when its earlier writes are over, and the last sets it off.
 * The function that is returned calls it off, and fails the members with the given error.
 */
function batch<Item>(members: Member[], sendAll: SendAll<Item>): (error: unknown) => void {
  const items: Item[] = [];
  let missing = members.length;
  let setOff!: () => void;
  let callOff!: (error: unknown) => void;
  const complete = new Promise<void>((resolve, reject) => {
    setOff = resolve;
    callOff = reject;
  });
  const records = members.map(({ target }) => target);
  const replies = complete.then(() => sendAll(items, records)) as Promise<unknown[] | undefined>;
  markHandled(replies);
  members.forEach((member, index) => {
    member.sendInBatch = (item: Item) => {
      items[index] = item;
      missing--;
      if (missing === 0) setOff();
      return replies.then((all) => all?.[index]);
    };
  });
  return callOff;
}

abstract class BulkWrite<Item> extends Request<Collection> {
  private members: Member[] = [];

  constructor(collection: Collection, given?: IOOptions) {
    super(collection, 'writes', given);
  }

  protected abstract batchCallOf(endpoint: Endpoint): SendAll<Item> | undefined;

  /** Sends requests that have begun and are held. It gives their responses, or the first error. */
  protected sendMembers(members: Member[]): Promise<unknown[]> {
    this.members = members;
    const groups = new Map<Endpoint | undefined, Member[]>();
    for (const member of members) {
      const { endpoint } = member;
      if (!groups.has(endpoint)) groups.set(endpoint, []);
      groups.get(endpoint)!.push(member);
    }
    return new Promise((resolve, reject) => {
      const responses = new Map<Member, unknown>();
      const report = (member: Member, outcome: unknown): void => {
        if (member.state !== 'succeeded') return reject(outcome);
        responses.set(member, outcome);
        if (responses.size === members.length) resolve(members.map((each) => responses.get(each)));
      };
      if (members.length === 0) resolve([]);
      for (const [endpoint, group] of groups) this.sendGroup(endpoint, group, report);
    });
  }

  private sendGroup(
    endpoint: Endpoint | undefined,
    group: Member[],
    report: (member: Member, outcome: unknown) => void,
  ): void {
    const sendAll = endpoint && this.batchCallOf(endpoint);
    const callOff = sendAll && batch(group, sendAll);
    const unreleased = group.values();
    for (const member of group) {
      member.onEnd = (outcome) => {
        // The members that have joined a batch must not wait for one that was refused.
        if (member.state !== 'succeeded') callOff?.(outcome);
        report(member, outcome);
        if (this.state !== 'aborted') unreleased.next().value?.release();
      };
    }
    const atOnce = sendAll || endpoint?._isLocal ? group.length : AT_A_TIME;
    for (let count = 0; count < atOnce; count++) unreleased.next().value?.release();
  }

  protected override end(): void {
    if (this.state === 'aborted') for (const member of this.members) member.abort();
  }
}

function beginHeld<Kind extends Member>(member: Kind): Kind {
  member.isHeld = true;
  member.run();
  return member;
}

const isDestroyed = (record: Record): boolean => !!activityIfAny(record)?.destroyed;

export class SaveAll extends BulkWrite<PlainData> {
  protected send(): unknown {
    const { target: collection, options } = this;
    const records = collection.filter((record) => !isDestroyed(record));
    if (!this.endpoint && !(records.length > 0 && records.every(endpointOf)))
      refuse(collection, 'has no static endpoint.');
    refuseInvalid(collection, options);
    return this.sendMembers(
      records.map((record) => beginHeld(new Save(record, options, { collection }))),
    );
  }

  protected batchCallOf(endpoint: Endpoint): SendAll<PlainData> | undefined {
    // The endpoint must not give a new record the id of another member.
    const options = { ...this.options, collection: this.target };
    return endpoint.saveAll && ((list, records) => endpoint.saveAll!(list, options, records));
  }
}

// Any other key may be meant as a filter, and ignoring it would destroy every member.
const DESTROY_OPTIONS = 'where wait silent success error context headers params path timeout';

export class DestroyAll extends BulkWrite<Id | undefined> {
  /** With no `chosen`, it destroys every member, or what `where` matches. */
  constructor(
    collection: Collection,
    private readonly chosen: readonly unknown[] | undefined,
    given?: IOOptions,
  ) {
    super(collection, given);
  }

  protected send(): unknown {
    const { target: collection, chosen, given } = this;
    const misuse = `${classNameOf(collection)}.destroyAll()`;
    const names = Object.keys(given ?? {});
    const unknown = names.find((name) => !DESTROY_OPTIONS.split(' ').includes(name));
    if (unknown && !chosen)
      throw new TypeError(`${misuse} has no option "${unknown}". A filter goes in "where".`);
    if (names.includes('where')) {
      if (chosen) throw new TypeError(`${misuse} takes members or "where", not both.`);
      return this.destroyWhere();
    }
    const member = (reference: unknown): Record =>
      collection.get(reference as Id) ??
      refuse(collection, `has no member ${describe(reference)}.`);
    return this.destroyMembers(chosen ? chosen.map(member) : collection.slice());
  }

  /** The rows need not be members. Those that are get a destroy of their own afterwards. */
  private destroyWhere(): Promise<unknown> {
    const { target: collection, options } = this;
    const endpoint = this.endpointWith('destroyWhere');
    const destroyRows = async (): Promise<unknown> => {
      if (this.state === 'aborted') return undefined;
      const ids = (await endpoint.destroyWhere(options, collection)) as Id[];
      const members = ids.flatMap((id) => collection._withId(id) ?? []);
      // A member of a subclass may have the same id in another table.
      await this.destroyMembers(
        members.filter((each) => (endpointOf(each) ?? endpoint) === endpoint),
      );
      return ids;
    };
    // A save that is still waiting would put its row back.
    const earlier = [...activityOf(collection).writes].filter((write) => write !== this);
    if (earlier.length === 0) return destroyRows();
    return Promise.allSettled(earlier.map(({ promise }) => promise)).then(destroyRows);
  }

  private destroyMembers(records: Record[]): Promise<unknown[]> {
    const { target: collection, options } = this;
    const members: Destroy[] = [];
    const doomed = new Set(records);
    const beginAll = (): void => {
      // From the end, so that each member notes the place that it had before any was taken out.
      for (const record of collection.slice().reverse()) {
        if (doomed.has(record) && !isDestroyed(record))
          members.push(beginHeld(new Destroy(record, options)));
      }
    };
    loggingErrors(() => collection.transaction(beginAll));
    return this.sendMembers(members.reverse());
  }

  protected batchCallOf(endpoint: Endpoint): SendAll<Id | undefined> | undefined {
    if (!endpoint.destroyAll) return undefined;
    return async (ids, records) => {
      const storedIds = ids.filter((id) => id != null);
      const stored = records.filter((_record, index) => ids[index] != null);
      if (stored.length > 0) await endpoint.destroyAll!(storedIds, this.options, stored);
    };
  }
}
