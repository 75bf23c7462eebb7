// What a create sends: its body, and its Idempotency-Key.
import type { PlainData } from '../../core';
import type { Draft } from '../storage/write';
import { isTemporary, replaceId } from '../temporary-ids';
import { jsonCopy } from '../values';

/** Where a UUID has its version. */
const VERSION_AT = 14;

/**
 * The standard wants the key in quotes. But a queue may have keys that an earlier release has
 * already sent bare, and a server would take those for new keys if they came in quotes. They are
 * UUIDs of version 4, so a key that goes in quotes is marked as version 8, the one for own use.
 */
export function newKey(): string {
  const uuid = Ti.Platform.createUUID();
  return `${uuid.slice(0, VERSION_AT)}8${uuid.slice(VERSION_AT + 1)}`;
}

export const isBareKey = (key: string): boolean => key[VERSION_AT] !== '8';

export const headerForKey = (key: string): string => (isBareKey(key) ? key : `"${key}"`);

/** No temporary id reaches the server. */
export function bodyOfCreate({ body, id, references }: Draft): PlainData {
  let result = isTemporary(id) ? replaceId(body!, id, undefined) : body!;
  for (const reference of references) result = replaceId(result, reference, null);
  return jsonCopy(result);
}

/** With these the server has judged the body itself, and so has not stored it. */
const REJECTED_BODY = [400, 422];
const MOST_TRIED_BODIES = 5;

/** What a create has to remember when its body changes and its key stays. */
export function asTried(create: Draft): Partial<Draft> {
  const { triedBodies = [], isUnsent, refusal } = create;
  const hasWaited = create.references.length > 0 && !create.isRewritten;
  const isRejected = REJECTED_BODY.includes(refusal?.status as number);
  const isWorthKeeping = !hasWaited && !isRejected && !(isUnsent && triedBodies.length > 0);
  const hasRoom = triedBodies.length < MOST_TRIED_BODIES;
  return {
    isKeySpent: create.isKeySpent || !isUnsent || undefined,
    triedBodies:
      isWorthKeeping && hasRoom ? [...triedBodies, bodyOfCreate(create)] : create.triedBodies,
  };
}
