// The rules by which a reply gives way to what is newer than its request.
//
// A reply is applied by an ordinary write, whose `_keeps` option is asked about each attribute.
// Any reply keeps what the app has edited since the request began. A read also keeps what is being
// written, or has been synced since: storage may have answered the read first.
import { allOrNothing, classNameOf, copyPlain, hasOwnParse, isNode, log } from '../internals';
import type { Node, Update } from '../node';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { activityIfAny, isWriting } from './activity';
import type { Request } from './request';
import { WHOLE } from './timeline';
import type { IOOptions } from './types';

/** Whether what a read says about the attribute may be out of date in storage itself. */
export function isOutdated({ timeline, since }: Request, record: Record, name: string): boolean {
  const unsaved = activityIfAny(record)?.unsaved;
  if (unsaved?.includes(name) || unsaved?.includes(WHOLE)) return true;
  const { synced } = timeline;
  if (synced.isAfter(record, name, since) || synced.isAfter(record, WHOLE, since)) return true;
  const part = record._part(name);
  return isNode(part) && isWriting(part);
}

/** Whether the record has changed since the request began, or has a write that is not stored. */
export const isAhead = ({ timeline, since }: Request, record: Node): boolean =>
  isWriting(record) ||
  !!activityIfAny(record)?.unsaved.length ||
  timeline.edited.isAnyAfter(record, since) ||
  timeline.synced.isAnyAfter(record, since);

export function replyOptions(request: Request, isRead: boolean, overrides?: IOOptions): IOOptions {
  const { timeline, since } = request;
  const options: IOOptions = {
    ...request.options,
    ioMethod: isRead ? 'fetch' : 'save',
    ...overrides,
    _keeps(target: object, name: string, value: unknown) {
      const record = target as Record;
      // A `parse` that picks keys gives `undefined` for those that a short reply lacks.
      if (options.parse && value === undefined) return true;
      if (timeline.edited.isAfter(record, name, since)) return true;
      if (isRead && isOutdated(request, record, name)) return true;
      if (timeline.isShared) timeline.synced.stamp(record, name, isRead ? since : undefined);
      return false;
    },
  };
  return options;
}

/** Honours `fetch({ revert: true })`, unless the record has been saved again since. */
export function giveUpFailedEdits({ options, timeline, since }: Request, record: Node): void {
  if (!options.revert || isWriting(record) || timeline.synced.isAfter(record, WHOLE, since)) return;
  activityIfAny(record)?.unsaved.splice(0);
}

/** Runs a write that is no edit of the app's, all or nothing. The caller announces the update. */
export const writeReply = <Result extends Update | null>(
  { timeline }: Request,
  apply: () => Result,
): Result => timeline.asReply(() => allOrNothing(apply, null, null, null));

/** The attributes in a reply about one record. `parse` may change its input, so it gets a copy. */
export function peek(
  { prototype }: { prototype: Record },
  json: unknown,
  options: IOOptions,
): PlainData {
  const isReshaped = options.parse && hasOwnParse(prototype);
  return Object(isReshaped ? Object.create(prototype).parse(copyPlain(json), options) : json);
}

export interface RecordReply {
  readonly update: Update | null;
  /** The attributes that the reply named, after the record's `parse`. */
  readonly values: PlainData;
}

/** Puts a reply about the request's own record in place. The caller announces the update. */
export function applyToTarget(
  request: Request<Record>,
  json: unknown,
  isRead: boolean,
): RecordReply {
  const { target } = request;
  const schema = target._schema;
  const options = replyOptions(request, isRead);
  const values: PlainData = Object.create(null);
  const keeps: IOOptions['_keeps'] = (record, name, value) => {
    if (record === target && value !== undefined) values[name] = value;
    // Without its id the record would count as new, and the next save would create it again.
    const losesId = !isRead && record === target && name === schema.idAttribute && value == null;
    return losesId || options._keeps!(record, name, value);
  };
  const update = writeReply(request, () => target._apply(json, { ...options, _keeps: keeps }));
  return { update, values };
}

export function warnOfOtherId(record: Record, before: unknown): void {
  log(
    'warn',
    'id-changed',
    `${classNameOf(record)}: the reply about the id ${JSON.stringify(before)} has the id ` +
      `${JSON.stringify(record.id)}, which later requests will use.`,
    { record, before },
  );
}
