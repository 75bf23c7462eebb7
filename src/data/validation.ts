// Lazy validation. A node caches its result in `_validation`, and a write clears the results up the
// chain of owners, so that the next question only checks the branch that changed.
import type { Node, ValidationError } from './node';

export type NestedErrors = { [key: string]: unknown };

// These mark a validation under way, so that a validator that asks again, or writes, is noticed.
const RUNNING: ValidationError = { error: undefined, nested: {} };
const RUNNING_UNCACHEABLE: ValidationError = { error: undefined, nested: {} };

/** Tells a collection that this member may be invalid. It keeps track of only one. */
export function suspect(collection: Node, member: Node): void {
  const known = collection._suspects;
  if (known === null) collection._suspects = member;
  else if (known && known !== member) collection._suspects = undefined;
}

export function invalidate(changed: Node): void {
  let node = changed;
  // An owner's result is only cached while its children's are, so the walk can stop early.
  while (node._validation !== undefined) {
    node._validation = undefined;
    const owner = node._owner;
    if (!owner) return;
    suspect(owner, node);
    node = owner;
  }
}

export function validationOf(node: Node): ValidationError | null {
  const cached = node._validation;
  if (cached !== undefined)
    return cached === RUNNING || cached === RUNNING_UNCACHEABLE ? null : cached;
  node._validation = RUNNING;
  let result: ValidationError | null | undefined;
  try {
    const nested = node._validateParts();
    const error = node.validate() || undefined;
    result = !error && !nested ? null : { error, nested: nested ?? {} };
    return result;
  } finally {
    node._validation = node._validation === RUNNING ? result : undefined;
  }
}

export function doNotCache(node: Node): void {
  node._validation = RUNNING_UNCACHEABLE;
}

/**
 * Whether `holder` will be told when `child`'s result is out of date. If not, `holder` is kept
 * from caching its own.
 */
export function relyOn(holder: Node, child: Node): boolean {
  const result = child._validation;
  const isCached =
    result === null ||
    (result !== undefined && result !== RUNNING && result !== RUNNING_UNCACHEABLE);
  if (isCached && child._owner === holder) return true;
  doNotCache(holder);
  return false;
}
