// The entry of the data layer.
import './wiring';

export { Collection } from './collection/collection';
export { Record } from './record/record';
export { shared, type, type TypeSpec } from './attributes/type-spec';
export type { DateFormat } from './attributes/dates';
export type { CollectionClass, CollectionOptions, Comparator } from './collection/types';
export type { Changes } from './collection/update';
export { attributes, memberOf, type RecordClass, subsetOf } from './declare';
export type { ValidationError } from './node';
export type { CollectionWriteOptions, WriteOptions } from './options';
export type { Abortable, Endpoint, IOOptions } from './persistence';
export { schemaOf, type SchemaSummary } from './record/schema';
export { Store } from './store';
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
} from './types';
