// save and destroy of one record, and save of a whole collection.
import type { Collection } from '../collection/collection';
import type { Node } from '../node';
import { attempt } from '../notify';
import type { Observable } from '../observable';
import { discard } from '../ownership';
import { equalPlain, type PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { markHandled } from './abortable';
import { applyValues, peek, tryingOut } from './replies';
import { activityOf, announce, perform, refuse, reporting, type Request } from './request';
import { edited, type Key, stamp, stampOwners, synced, WHOLE } from './stamps';
import type { Endpoint, IOOptions, Outcome } from './types';

/** The collections that own or observe the record, or that a running write has yet to add it to. */
export const homesOf = (record: Record, first?: Collection): Collection[] =>
  [
    ...new Set([
      first,
      record._owner,
      ...(record._state?.observers ?? []),
      ...[...activityOf(record).writes].map(({ options }) => options.collection),
    ]),
  ].filter((node) => node && '_members' in node) as Collection[];

function refuseInvalid(node: Observable, options: IOOptions): void {
  if (options.validate === false) return;
  const problems: string[] = [];
  node.eachValidationError((error, key) =>
    problems.push(!key || `${error}`.startsWith(`${key}: `) ? `${error}` : `${key}: ${error}`),
  );
  if (problems.length)
    refuse(node, `is not valid: ${problems.slice(0, 5).join('; ')}`, {
      name: 'ValidationError',
      ...node.validationError,
    });
}

interface SaveContext {
  home?: Collection;
  /** The attributes of a patch. */
  keys?: Key[];
  /** The values of a save with `wait`, which the record only takes on success. */
  held?: unknown;
  /** Stands in for the endpoint. */
  send?: (json: PlainData) => unknown;
  begin?(): void;
  end?(hasFailed: boolean): void;
}

/** Whether the class's own `toJSON` has put a saved attribute under another key, where a patch would not find it. */
const isRenamed = (record: Record, name: string, json: PlainData): boolean =>
  !(name in json) &&
  record.get(name) !== undefined &&
  record._schema.byName[name]?.serialized !== false;

/** A list or object that was changed in place reports no write, so it is compared with what was sent. */
function stampChangesInPlace(record: Record, sent: PlainData): void {
  const current = record.toJSON();
  for (const name in current)
    if (typeof current[name] === 'object' && !equalPlain(current[name], sent[name]))
      stamp(edited, record, name);
}

/** A list reply may have brought a new record already. The app's own instance takes that one's place. */
function removeTwins(record: Record, response: unknown, options: IOOptions): void {
  const Model = record.constructor as typeof Record;
  for (const home of homesOf(record)) {
    const twin = home._withId(peek(Model, response, options)[Model.idAttribute]);
    if (twin && twin !== record) attempt(() => home.remove(twin));
  }
}

export function saveRecord(
  record: Record,
  given: IOOptions | undefined,
  context: SaveContext,
): Outcome<Node> {
  const activity = activityOf(record);
  const { destroyed, writes, unsaved: unsavedBefore } = activity;
  const homes = homesOf(record, context.home);
  const { keys = [WHOLE], held } = context;
  const unsaved = [...new Set([...unsavedBefore, ...keys])];
  let snapshot: PlainData;
  let isWhole: boolean;
  // Also where the value did not change, so that the reply to an earlier patch leaves it alone.
  if (!held) for (const key of keys) stamp(edited, record, key);
  return perform(record, true, given, {
    homes,
    begin() {
      activity.unsaved = unsaved;
      context.begin?.();
    },
    send: (endpoint, options, request) =>
      tryingOut(record, held, { ...given }, () => {
        if (destroyed && activity.destroyed)
          refuse(record, 'was destroyed. Save a clone() to store it again.');
        refuseInvalid(record, options);
        const json = record.toJSON();
        snapshot = record.toJSON();
        if (record.isNew()) request.sent = snapshot;
        // A patch takes along whatever else is unsaved, so a save that succeeds leaves nothing behind.
        isWhole =
          record.isNew() ||
          activity.unsaved.some((key) => key === WHOLE || isRenamed(record, key, json));
        for (const name in json)
          if (!isWhole && !activity.unsaved.includes(name)) delete json[name];
        if (context.send) return context.send(json);
        return request.sent
          ? endpoint('create').create(json, options, record)
          : endpoint('update').update(record.id!, json, options, record);
      }),
    accept(request, response) {
      applyValues(
        { ...request, options: { ...request.options, parse: given?.parse } },
        held,
        false,
      );
      // The reply to a patch would overwrite values that it did not send, and that a waiting save is about to.
      if (Object(response) !== response || (!isWhole && activity.unsaved.includes(WHOLE))) return;
      stampChangesInPlace(record, snapshot);
      if (request.sent) removeTwins(record, response, request.options);
      applyValues(request, response, false);
    },
    end(hasFailed) {
      for (const key of hasFailed ? [WHOLE as Key] : activity.unsaved) stamp(synced, record, key);
      stampOwners(synced, record);
      if (!hasFailed && [...writes].every(({ promise }) => promise === activity.destroyed))
        activity.unsaved = [];
      if (hasFailed && held && activity.unsaved === unsaved) activity.unsaved = unsavedBefore;
      context.end?.(hasFailed);
    },
  });
}

export function destroyRecord(record: Record, given?: IOOptions): Outcome<Node> {
  const activity = activityOf(record);
  const homes = homesOf(record);
  const owner = record.collection;
  const places = homes.map((home) => home.models.indexOf(record));
  const takeOut = ({ options }: Request): void => {
    for (const home of homesOf(record))
      attempt(() => home.remove(record, { ...options, unset: true }));
    announce([record, ...homes], 'destroy', record, homes[0], options);
  };
  return (
    activity.destroyed ??
    perform(record, true, given, {
      homes,
      begin(request) {
        activity.destroyed = request.promise;
        if (!given?.wait) takeOut(request);
      },
      send: (endpoint, options) =>
        record.isNew() ? undefined : endpoint('destroy').destroy(record.id!, options, record),
      end(hasFailed, request) {
        if (hasFailed) activity.destroyed = undefined;
        else if (given?.wait) takeOut(request);
        homes.forEach((home, index) => {
          stampOwners(synced, home);
          if (hasFailed && !home._isDisposed)
            attempt(() => home.add(record, home.comparator ? {} : { at: places[index] }));
        });
        // Its owner would have disposed it on removal, but its handlers are still to hear of the outcome.
        if (owner && !hasFailed) request.promise.then(() => reporting(() => discard(record)));
      },
    })
  );
}

export function saveMembers(
  collection: Collection,
  options: IOOptions,
  endpoint: Endpoint,
): PromiseLike<unknown> {
  refuseInvalid(collection, options);
  const members = collection.filter((record) => !activityOf(record).destroyed);
  const list: PlainData[] = [];
  let missing = members.length;
  let go: (value?: unknown) => void;
  // Each member's data joins the batch when its earlier writes are over.
  const replies = new Promise((resolve) => (go = resolve)).then(() =>
    endpoint.saveAll!(list, options, members),
  ) as Promise<unknown[]>;
  const saves = members.map((record, index) =>
    saveRecord(record, options, {
      home: collection,
      send:
        endpoint.saveAll &&
        ((json) => {
          list[index] = json;
          if (!--missing) go();
          return replies.then((all) => all?.[index]);
        }),
    }),
  );
  const responses = Promise.all(saves).then((outcomes) => outcomes.map(([, response]) => response));
  // The members that have joined must not wait for one that was refused.
  markHandled(replies);
  responses.catch(() => go(responses));
  return Object.assign(responses, { abort: () => saves.forEach((save) => save.abort()) });
}
