import { locate } from '../input-error';
import type { Node } from '../node';
import type { Record } from '../record/record';
import { type NestedErrors, relyOn, validationOf } from '../validation';
import type { Collection } from './collection';

// Below this, looking at every member's cached result is cheaper than keeping track.
const WORTH_TRACKING = 32;

/** The members' errors by cid. A long collection remembers its suspects, so that one edit does not cost a pass over all. */
export function validateMembers(collection: Collection): NestedErrors | null {
  const { _suspects: suspects, _members: members } = collection;
  // Errors are listed in the members' order, which only a full pass gives for several.
  const records = suspects !== null && suspects.size < 2 ? ([...suspects] as Record[]) : members;
  const nextSuspects = members.length < WORTH_TRACKING ? null : new Set<Node>();
  collection._suspects = nextSuspects;
  let nested: NestedErrors | null = null;
  let index = 0;
  try {
    for (; index < records.length; index++) {
      const record = records[index];
      if (record._validation === null && record._owner === collection) continue;
      const error = validationOf(record);
      if (error) (nested ??= {})[record.cid] = error;
      if (!relyOn(collection, record) || error) nextSuspects?.add(record);
    }
  } catch (error) {
    collection._suspects = null;
    throw locate(error, collection, `[${members.indexOf(records[index])}]`);
  }
  return nested;
}
