// The functions that persistence/ may use. It imports only types from the rest of data/.
export { log } from '../events/logger';
export { idKey, sameId } from './ids';
export { applyItems } from './collection/write';
export { classNameOf, describe, wrongShape } from './input-error';
export { isCollection, isNode, isRecord } from './kinds';
export { stateOf } from './node';
export { hasOwnParse } from './observable';
export { allOrNothing, discard } from './ownership';
export { copyPlain, equalPlain, hasOwn, isPlainObject, put } from './plain-data';
export { collectErrors, deferErrors, notify, watchWrites } from './transaction';
export { schemaOf } from './record/schema';
