import { locate } from '../input-error';
import type { Record } from '../record/record';
import { type NestedErrors, relyOn, suspect, validationOf } from '../validation';
import type { Collection } from './collection';

/**
 * The members' errors by cid. While only one member has been edited or is invalid, the collection
 * knows which, so that an edit does not cost a pass over all of them.
 */
export function validateMembers(collection: Collection): NestedErrors | null {
  const members = collection._members;
  const only = collection._suspects as Record | null | undefined;
  if (only === null) return null;
  collection._suspects = null;
  const count = only ? 1 : members.length;
  let nested: NestedErrors | null = null;
  for (let index = 0; index < count; index++) {
    const record = only ?? members[index];
    if (record._validation === null && record._owner === collection) continue;
    try {
      const error = validationOf(record);
      if (!relyOn(collection, record) || error) suspect(collection, record);
      if (!error) continue;
      nested ??= {};
      nested[record.cid] = error;
    } catch (error) {
      collection._suspects = undefined;
      throw locate(error, collection, `[${members.indexOf(record)}]`);
    }
  }
  return nested;
}
