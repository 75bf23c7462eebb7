import type { Node, ValidationError } from './node';

export type NestedErrors = { [key: string]: unknown };

// These mark a validation under way, so that a validator that asks again, or writes, is noticed.
const RUNNING: ValidationError = { error: undefined, nested: {} };
const RUNNING_UNCACHEABLE: ValidationError = { error: undefined, nested: {} };

/** An owner's result is only cached while its children's are, so the walk can stop at the first one that is not. */
export function invalidate(changed: Node): void {
  for (
    let node: Node | null = changed;
    node !== null && node._validation !== undefined;
    node = node._owner
  ) {
    node._validation = undefined;
    node._owner?._suspects?.add(node);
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
    return (result =
      error === undefined && nested === null ? null : { error, nested: nested ?? {} });
  } finally {
    node._validation = node._validation === RUNNING ? result : undefined;
  }
}

/** Keeps `holder` from caching its result unless it will be told when `child`'s is out of date. Returns whether it will. */
export function relyOn(holder: Node, child: Node): boolean {
  const result = child._validation;
  const isReliable =
    child._owner === holder &&
    result !== undefined &&
    result !== RUNNING &&
    result !== RUNNING_UNCACHEABLE;
  if (!isReliable) doNotCache(holder);
  return isReliable;
}

export function doNotCache(node: Node): void {
  node._validation = RUNNING_UNCACHEABLE;
}
