// record.save(). The record's JSON is taken when the request is sent, so a save that had to wait
// for its turn sends the newest values.
import type { Collection } from '../collection/collection';
import {
  classNameOf,
  copyPlain,
  deferErrors,
  equalPlain,
  hasOwn,
  log,
  put,
  sameId,
} from '../internals';
import type { Observable } from '../observable';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { type Activity, activityIfAny, activityOf, collectionsOf, refuse } from './activity';
import { applyToTarget, peek, replyOptions, warnOfOtherId, writeReply } from './replies';
import { Request } from './request';
import { type Key, now, WHOLE } from './timeline';
import type { IOOptions } from './types';

export function refuseInvalid(node: Observable, options: IOOptions): void {
  if (options.validate === false || node.isValid()) return;
  const problems: string[] = [];
  node.eachValidationError((error, key) => {
    const isNamed = !key || `${error}`.startsWith(`${key}: `);
    problems.push(isNamed ? `${error}` : `${key}: ${error}`);
  });
  if (problems.length === 0) return;
  refuse(node, `is not valid: ${problems.slice(0, 5).join('; ')}`, {
    name: 'ValidationError',
    ...node.validationError,
  });
}

/** Sets the values of a save at once, or with `wait` gives a copy to set after success. */
export function setOrDefer(record: Record, values: unknown, options?: IOOptions): unknown {
  if (options?.wait) return copyPlain(values);
  if (values != null) record.set(values as never, options);
  return undefined;
}

/**
 * Whether the class's own `toJSON` has put an attribute under a key that a patch would not find.
 */
const isRenamed = (record: Record, name: string, json: PlainData): boolean =>
  !(name in json) &&
  record.get(name) !== undefined &&
  record._schema.byName[name]?.serialized !== false;

interface SaveDetails {
  readonly collection?: Collection;
  /** The attributes of a patch. */
  readonly keys?: Key[];
  /** The values of a save with `wait`, which the record only takes on success. */
  readonly deferred?: unknown;
}

export class Save extends Request<Record> {
  /** In a bulk write, it takes the JSON in place of the endpoint. */
  sendInBatch?: (json: PlainData) => unknown;
  /** These two are known once the request is sent. */
  isCreate = false;
  snapshot!: PlainData;
  /** What waits to learn the id of a new record. */
  readonly afterwards: (() => void)[] = [];

  protected readonly activity: Activity;
  private readonly keys: Key[];
  private readonly deferred: unknown;
  private readonly comesAfterDestroy: boolean;
  private unsavedBefore!: Key[];
  private unsaved!: Key[];
  private isWhole = true;
  private sentAt = 0;

  constructor(record: Record, given: IOOptions | undefined, details: SaveDetails) {
    super(record, 'writes', given, collectionsOf(record, details.collection));
    this.activity = activityOf(record);
    this.keys = details.keys ?? [WHOLE];
    this.deferred = details.deferred;
    this.comesAfterDestroy = !!this.activity.destroyed;
  }

  protected override begin(): void {
    const { activity, keys, since } = this;
    activity.firstSavedAt ??= since;
    this.unsavedBefore = activity.unsaved;
    this.unsaved = [...new Set([...activity.unsaved, ...keys])];
    activity.unsaved = this.unsaved;
    // Also where the value did not change, so that the reply to an earlier patch leaves it alone.
    if (!this.deferred) for (const key of keys) this.timeline.edited.stamp(this.target, key, since);
  }

  /** The deferred values are on the record while it is validated and sent, with no event. */
  protected send(): unknown {
    const { target, deferred } = this;
    const trial =
      deferred == null ? null : writeReply(this, () => target._apply(deferred, { ...this.given }));
    try {
      return this.sendAsItIs();
    } finally {
      if (trial) this.timeline.asReply(() => trial.undo());
    }
  }

  private sendAsItIs(): unknown {
    const { target, options, activity } = this;
    if (this.comesAfterDestroy && activity.destroyed)
      refuse(target, 'was destroyed. Save a clone() to store it again.');
    refuseInvalid(target, options);
    const whole = this.toJSON();
    this.snapshot = this.toJSON();
    this.isCreate = target.isNew();
    this.sentAt = now();
    // A patch takes along whatever else is unsaved, so a save that succeeds leaves nothing behind.
    this.isWhole =
      this.isCreate ||
      activity.unsaved.some((key) => key === WHOLE || isRenamed(target, key, whole));
    const json = this.isWhole ? whole : this.patchOf(whole);
    if (this.sendInBatch) return this.sendInBatch(json);
    if (this.isCreate) return this.endpointWith('create').create(json, options, target);
    return this.endpointWith('update').update(target.id!, json, options, target);
  }

  private toJSON(): PlainData {
    return this.target.toJSON({ ...this.options, ioMethod: 'save' });
  }

  /** JSON cannot say `undefined`, so an attribute that was unset goes as `null`. */
  private patchOf(whole: PlainData): PlainData {
    const { byName, open } = this.target._schema;
    const unsaved = this.activity.unsaved as string[];
    const patch = Object.fromEntries(
      Object.entries(whole).filter(([name]) => unsaved.includes(name)),
    );
    for (const name of unsaved)
      if (!hasOwn(patch, name) && (byName[name]?.serialized ?? open)) put(patch, name, null);
    return patch;
  }

  protected override accept(response: unknown): void {
    const { target, deferred } = this;
    if (deferred != null) {
      const options = replyOptions(this, false, { parse: this.given?.parse });
      writeReply(this, () => target._apply(deferred, options))?.announce();
    }
    // The reply to a patch would overwrite values that a waiting whole save is about to send.
    const givesWay = !this.isWhole && this.activity.unsaved.includes(WHOLE);
    if (Object(response) === response && !givesWay) this.applyReply(response);
    if (this.isCreate && target.isNew()) this.findMissingId();
  }

  private applyReply(response: unknown): void {
    const { target, options } = this;
    const idBefore = target.id;
    this.stampChangesInPlace();
    if (this.isCreate) {
      const Model = target.constructor as typeof Record;
      this.removeTwins(peek(Model, response, options)[Model.idAttribute]);
    }
    const { update, values } = applyToTarget(this, response, false);
    if (idBefore != null && !sameId(idBefore, target.id)) warnOfOtherId(target, idBefore);
    this.endpoint?._noteStored?.(target, values);
    update?.announce();
  }

  /** A list or object that was changed in place reports no write, so it is compared. */
  private stampChangesInPlace(): void {
    const current = this.toJSON();
    for (const name in current) {
      if (typeof current[name] === 'object' && !equalPlain(current[name], this.snapshot[name]))
        this.timeline.edited.stamp(this.target, name);
    }
  }

  /**
   * A list may have brought the new record already, and the app's own instance takes its place.
   * A member that the app saved before this create was sent is another record, and stays.
   */
  private removeTwins(id: unknown): void {
    for (const collection of collectionsOf(this.target)) {
      const twin = collection._withId(id);
      if (!twin || twin === this.target) continue;
      const firstSavedAt = activityIfAny(twin)?.firstSavedAt ?? Infinity;
      if (firstSavedAt > this.sentAt) deferErrors(() => collection.remove(twin));
    }
  }

  private findMissingId(): void {
    const { target, options, endpoint } = this;
    const { id, isOptional } = endpoint?._createdId?.(options) ?? {};
    if (id !== undefined) {
      this.removeTwins(id);
      writeReply(this, () => target._apply({ [target._schema.idAttribute]: id }, {}))?.announce();
    } else if (!isOptional) {
      const problem = 'the reply names no id, so another save would create the record again.';
      log('warn', 'no-id-in-reply', `${classNameOf(target)}: ${problem}`, { record: target });
    }
  }

  protected override end(): void {
    const { target, activity } = this;
    const { synced } = this.timeline;
    const hasSucceeded = this.state === 'succeeded';
    for (const key of hasSucceeded ? activity.unsaved : [WHOLE as Key]) synced.stamp(target, key);
    synced.stampOwners(target);
    const isLastSave = [...activity.writes].every(({ promise }) => promise === activity.destroyed);
    if (hasSucceeded && isLastSave) activity.unsaved = [];
    // The record never had the deferred values, so they are not unsaved.
    if (!hasSucceeded && this.deferred && activity.unsaved === this.unsaved)
      activity.unsaved = this.unsavedBefore;
    this.updateMembership?.();
    for (const action of this.afterwards.splice(0)) deferErrors(action);
  }

  protected updateMembership?(): void;
}
