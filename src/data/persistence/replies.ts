// Puts a reply in place, except where something newer than its request is already there.
import { sameId } from '../attributes/attribute';
import type { Collection } from '../collection/collection';
import * as edits from '../collection/edits';
import { wrongShape } from '../input-error';
import type { Node, Update } from '../node';
import { Observable } from '../observable';
import { allOrNothing } from '../ownership';
import { copyPlain, equalPlain, type PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { activityIfAny, activityOf, type Request } from './request';
import { edited, isNewer, type Key, replying, requestCount, stamp, synced, WHOLE } from './stamps';
import type { IOOptions } from './types';

const isWriting = (node: unknown): unknown =>
  node instanceof Observable && activityIfAny(node)?.writes.size;

/** Whether the record has changed since then, or has a write that storage may not have seen. */
const isAhead = (record: Node, since: number): unknown =>
  isWriting(record) ||
  activityIfAny(record)?.unsaved.length ||
  [edited, synced].some((stamps) =>
    [...(stamps.get(record)?.values() ?? [])].some((time) => time > since),
  );

/** A read may have been answered before a write that overlaps it, so it also gives way to writes. The reply to a write only gives way to edits. */
const replyOptions = ({ options, since }: Request, isRead: boolean): IOOptions => ({
  ...options,
  _keeps(target: object, name: string, value: unknown) {
    // A `parse` that picks keys gives `undefined` for those that a short reply lacks.
    if (options.parse && value === undefined) return true;
    const record = target as Record;
    const isBehind = (key: Key): unknown =>
      isNewer(synced, record, key, since) || activityIfAny(record)?.unsaved.includes(key);
    const keeps =
      isNewer(edited, record, name, since) ||
      (isRead && !!(isBehind(name) || isBehind(WHOLE) || isWriting(record._part(name))));
    if (!keeps && requestCount > 1) stamp(synced, record, name, isRead ? since : undefined);
    return keeps;
  },
});

function giveUpFailedEdits(record: Node, { options, since }: Request): void {
  if (options.revert && !isWriting(record) && !isNewer(synced, record, WHOLE, since))
    activityIfAny(record)?.unsaved.splice(0);
}

const writeReply = <Result extends Update | null>(apply: () => Result): Result =>
  replying(() => allOrNothing(apply, null, null, null));

/** The attributes in a reply about one record, for a look ahead. The model's `parse` may change its input, so it gets a copy. */
export const peek = (
  { prototype }: { prototype: Record },
  json: unknown,
  options: IOOptions,
): PlainData =>
  Object(
    options.parse && prototype.parse !== Observable.prototype.parse
      ? Object.create(prototype).parse(copyPlain(json), options)
      : json,
  );

export function applyValues(request: Request, json: unknown, isRead: boolean): void {
  if (json == null) return;
  if (isRead) giveUpFailedEdits(request.target, request);
  writeReply(() => request.target._apply(json, replyOptions(request, isRead)))?.announce();
}

/** Runs `look` on the record as it would be with these values, and then takes them back. No event is triggered. */
export function tryingOut<Result>(
  record: Record,
  values: unknown,
  options: IOOptions,
  look: () => Result,
): Result {
  const update = values == null ? null : writeReply(() => record._apply(values, options));
  try {
    return look();
  } finally {
    if (update) replying(() => update.undo());
  }
}

const resembles = (sent: PlainData, data: PlainData): boolean =>
  Object.keys(sent).every(
    (name) => !sent[name] || !(name in data) || equalPlain(sent[name], data[name]),
  );

/** The list that the collection should have: the reply's items, and the members that the reply cannot know about. */
function reconcile(
  request: Request,
  items: unknown[],
  options: IOOptions,
  before: Set<Record>,
): unknown[] {
  const { since, target, written } = request as Request & {
    target: Collection;
    written: Set<Record>;
  };
  const { model, models } = target;
  const writtenIds = new Set([...written].map(({ id }) => `${id}`));
  const creates = [...activityOf(target).writes].filter(({ sent }) => sent);
  const listed = new Set<Record | undefined>();
  const result: unknown[] = [];
  for (const item of items) {
    const data = peek(model, item, options);
    const id = data[model.idAttribute];
    const member = target._withId(id);
    // A record that was written meanwhile and is not a member has been destroyed.
    if (!member && id != null && writtenIds.has(`${id}`)) continue;
    // An unknown item may be a record whose create has not been answered. It waits until that record's id is known.
    const create = !member && creates.find(({ sent }) => resembles(sent!, data));
    if (create) {
      create.waiting.push(() => {
        if (!sameId((create.target as Record).id, id))
          applyItems(request, [item], before, { remove: false, reset: false });
      });
    } else {
      listed.add(member);
      result.push(member && options.reset && isAhead(member, since) ? member : item);
    }
  }
  const lastListed = models.map((member) => listed.has(member)).lastIndexOf(true);
  models.forEach((member, index) => {
    if (options.remove === false || listed.has(member)) return;
    const wasAddedMeanwhile = !before.has(member) && !synced.has(member);
    if (wasAddedMeanwhile || isAhead(member, since))
      result.splice(index < lastListed ? index : result.length, 0, member);
  });
  return result;
}

function applyItems(
  request: Request,
  items: unknown[],
  before: Set<Record>,
  overrides?: IOOptions,
): void {
  const { since, target } = request as Request & { target: Collection };
  if (target._isDisposed || isNewer(synced, target, WHOLE, since)) return;
  const options = { ...replyOptions(request, true), ...overrides };
  const edit = options.reset ? edits.reset : edits.set;
  const update = writeReply(() =>
    edits.perform(target, edit, reconcile(request, items, options, before), options),
  );
  if (options.remove !== false) stamp(synced, target, WHOLE, since);
  if (requestCount > 1) {
    // Items that were new, or equal to their member, have no stamps yet. An older reply must not get past them.
    for (const item of items) {
      const data = peek(target.model, item, options);
      const member = target._withId(data[target.model.idAttribute]);
      if (member) for (const name in data) options._keeps!(member, name, data[name]);
    }
    // Any stamp tells a record that a reply brought from one that the app added, which a reset both removes and adds.
    const kept = new Set(update.removed);
    for (const record of update.added) if (!kept.has(record)) stamp(synced, record, WHOLE, 0);
  }
  update.announce();
}

/** `before` holds the members at the time of the request. */
export function applyList(request: Request, json: unknown, before: Set<Record>): void {
  const { options, since, target } = request as Request & { target: Collection };
  if (json == null || isNewer(synced, target, WHOLE, since)) return;
  const items = options.parse ? target.parse(json, options) : json;
  if (!Array.isArray(items))
    throw wrongShape('a list in the reply (parse() can pick it out)', items).at(target);
  for (const member of before) giveUpFailedEdits(member, request);
  applyItems(request, items, before);
}
