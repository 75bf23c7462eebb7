// What the upper layers import from the core. index.ts lists the public part.
// This file is not a bundle: the build turns each name into a `require` of the bundle that has it.
export { checkNames, checkOptions, demand } from './checks/arguments';
export { classNameOf, describe, isDate, isPlainObject, type PlainData } from './checks/values';
export { define, predefine } from './mixins/define';
export { mixinRules, mixins } from './mixins/mixing';
export { Events } from './events/events';
export { log, logger } from './events/logger';
export { Messenger } from './events/messenger';
export type { Handler, HandlerMap } from './events/types';
export { afterClose, type Closable, onWindow, TRANSITION_TIME } from './lifecycle/closing';
export type { Ownable } from './lifecycle/holdings';
export type { Cancel } from './lifecycle/pacing';
export { Scope } from './lifecycle/scope';
export { runCleanup } from './lifecycle/teardown';
export { shared, type, type TypeSpec } from './data/attributes/type-spec';
export { Collection } from './data/collection/collection';
export type { CollectionClass, CollectionOptions, Comparator } from './data/collection/types';
export type { Changes } from './data/collection/update';
export { attributes, type RecordClass } from './data/declare';
export type { ValidationError } from './data/node';
export type { CollectionWriteOptions, WriteOptions } from './data/options';
export type { Abortable, Endpoint, IOOptions } from './data/persistence';
export { Record } from './data/record/record';
export { schemaOf, type SchemaSummary } from './data/record/schema';
export { memberOf, subsetOf } from './data/references';
export { Store } from './data/store';
export type {
  AnyRecord,
  Id,
  Inputs,
  Json,
  MemberInput,
  Name,
  SpecsOf,
  ValueAt,
  Values,
} from './data/types';
