// The I/O methods of records and collections.
import type { Collection } from '../collection/collection';
import type { Node } from '../node';
import { Observable } from '../observable';
import { copyPlain } from '../plain-data';
import type { Record } from '../record/record';
import { applyList, applyValues } from './replies';
import { activityIfAny, activityOf, perform } from './request';
import type { IOOptions, Outcome } from './types';
import { destroyRecord, homesOf, saveMembers, saveRecord } from './writes';

export type { Abortable, CollectionIO, Endpoint, IOEvents, IOOptions, RecordIO } from './types';

export function abortReads(node: Node): void {
  for (const { target, promise } of activityIfAny(node)?.reads ?? [])
    if (target === node) promise.abort();
}

function hasPendingIO(this: Node): boolean {
  const activity = activityIfAny(this);
  return !!(activity?.reads.size || activity?.writes.size);
}

/** Sets the values of a save, or with `wait` gives them back for later. */
function setOrHold(record: Record, values: unknown, options?: IOOptions): unknown {
  if (options?.wait) return copyPlain(values);
  if (values != null) record.set(values as never, options);
  return undefined;
}

export const recordIO = {
  hasPendingIO,

  isUnsaved(this: Record): boolean {
    return !!activityIfAny(this)?.unsaved.length;
  },

  fetch(this: Record, given?: IOOptions): Outcome<Node> {
    return perform(this, false, given, {
      homes: homesOf(this),
      send: (endpoint, options) => endpoint('read').read(options.id ?? this.id, options, this),
      accept: (request, response) => applyValues(request, response, true),
    });
  },

  save(
    this: Record,
    first?: object | string | null,
    second?: unknown,
    third?: IOOptions,
  ): Outcome<Node> {
    const [values, options] =
      typeof first === 'string'
        ? [{ [first]: second }, third]
        : [first, second as IOOptions | undefined];
    return saveRecord(this, options, {
      held: setOrHold(this, values, options),
      keys: options?.patch && values ? Object.keys(values) : undefined,
    });
  },

  destroy(this: Record, options?: IOOptions): Outcome<Node> {
    return destroyRecord(this, options);
  },
};

export const collectionIO = {
  hasPendingIO,

  fetch(this: Collection, given?: IOOptions): Outcome<Node> {
    const before = new Set(this.models);
    this._revive();
    return perform(this, false, given, {
      begin: (request) =>
        (request.written = new Set([...activityOf(this).writes].map(({ target }) => target))),
      send: (endpoint, options) => endpoint('list').list(options, this),
      accept: (request, response) => applyList(request, response, before),
    });
  },

  create(this: Collection, values?: object, options?: IOOptions): Outcome<Node> {
    const existing = values instanceof Observable ? (values as Record) : this.get(values);
    const record = existing ?? new this.model(values as never, options);
    const isMember = this.has(record);
    const activity = activityOf(record);
    const add = (): void => {
      if (!this._isDisposed && !activity.destroyed) this.add(record, options);
    };
    this._revive();
    return saveRecord(record, options, {
      home: this,
      held: existing && existing !== values ? setOrHold(existing, values, options) : undefined,
      begin() {
        if (!options?.wait && (options?.validate === false || record.isValid())) add();
      },
      end: (hasFailed) => {
        if (!hasFailed && options?.wait) add();
        // A write that is still waiting decides what becomes of the record.
        if (hasFailed && !isMember && !activity.writes.size) this.remove(record, { unset: true });
      },
    });
  },

  save(this: Collection, given?: IOOptions): Outcome<Node> {
    return perform(this, true, given, {
      send: (endpoint, options) => saveMembers(this, options, endpoint()),
    });
  },
};
