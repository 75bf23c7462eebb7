// The one bundle that holds the core. Entries and upper layers import it from here; index.ts lists the public part.
export { define, mixinRules, mixins, predefine } from './mixins/define';
export { Events } from './events/events';
export { log, logger } from './events/logger';
export { Messenger } from './events/messenger';
export { silence } from './events/subscription';
export type { Handler, HandlerMap } from './events/types';
export * from './lifecycle';
export { shared, type, type TypeSpec } from './data/attributes/type-spec';
export { Collection } from './data/collection/collection';
export type { CollectionClass, CollectionOptions, Comparator } from './data/collection/types';
export type { Changes } from './data/collection/update';
export { attributes, type RecordClass } from './data/declare';
export { classNameOf, describe } from './data/input-error';
export type { ValidationError } from './data/node';
export type { CollectionWriteOptions, WriteOptions } from './data/options';
export type { Abortable, Endpoint, IOOptions } from './data/persistence';
export { isDate, isPlainObject, type PlainData } from './data/plain-data';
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
