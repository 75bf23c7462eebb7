// The I/O methods of records and collections. Each makes a request, whose life is in request.ts.
import type { Collection } from '../collection/collection';
import { isCollection, isNode, isPlainObject } from '../internals';
import type { Node } from '../node';
import type { Record } from '../record/record';
import { activityIfAny } from './activity';
import { DestroyAll, SaveAll } from './bulk';
import { Create } from './create';
import { Destroy } from './destroy';
import { ListRead } from './read-list';
import { RecordRead } from './read-record';
import { Save, setOrDefer } from './save';
import type { IOOptions, Outcome } from './types';

export type { Abortable, CollectionIO, Endpoint, IOEvents, IOOptions, RecordIO } from './types';

export function abortReads(node: Node): void {
  for (const read of activityIfAny(node)?.reads ?? []) if (read.target === node) read.abort();
}

function hasPendingIO(this: Node): boolean {
  const activity = activityIfAny(this);
  return !!(activity?.reads.size || activity?.writes.size);
}

function save(record: Record, values?: object | null, options?: IOOptions): Outcome<Node> {
  const deferred = setOrDefer(record, values, options);
  const keys = options?.patch && values ? Object.keys(values) : undefined;
  return new Save(record, options, { deferred, keys }).run();
}

export const recordIO = {
  hasPendingIO,

  isUnsaved(this: Record): boolean {
    return !!activityIfAny(this)?.unsaved.length;
  },

  fetch(this: Record, options?: IOOptions): Outcome<Node> {
    return new RecordRead(this, options).run();
  },

  save(
    this: Record,
    first?: object | string | null,
    second?: unknown,
    third?: IOOptions,
  ): Outcome<Node> {
    if (typeof first === 'string') return save(this, { [first]: second }, third);
    return save(this, first, second as IOOptions | undefined);
  },

  destroy(this: Record, options?: IOOptions): Outcome<Node> {
    return activityIfAny(this)?.destroyed ?? new Destroy(this, options).run();
  },
};

export const collectionIO = {
  hasPendingIO,

  fetch(this: Collection, options?: IOOptions): Outcome<Node> {
    this._revive();
    return new ListRead(this, options).run();
  },

  create(this: Collection, values?: object, options?: IOOptions): Outcome<Node> {
    const member = isNode(values) ? undefined : this.get(values);
    const existing = isNode(values) ? values : member;
    const record = existing ?? new this.model(values as never, options);
    this._revive();
    const deferred = member && setOrDefer(member, values, options);
    return new Create(this, record as Record, options, deferred).run();
  },

  save(this: Collection, options?: IOOptions): Outcome<Node> {
    return new SaveAll(this, options).run();
  },

  destroyAll(this: Collection, ...args: unknown[]): Outcome<Node> {
    const [first, options] = args;
    // Anything else, `undefined` too, stands for the members, and must not mean "all of them".
    if (args.length === 0 || isPlainObject(first))
      return new DestroyAll(this, undefined, first as IOOptions).run();
    const members = isCollection(first) ? first.slice() : [first].flat();
    return new DestroyAll(this, members, options as IOOptions).run();
  },
};
