export {
  attributes,
  Collection,
  define,
  Events,
  logger,
  memberOf,
  Messenger,
  mixinRules,
  mixins,
  predefine,
  Record,
  Record as Model,
  Scope,
  shared,
  Store,
  subsetOf,
  type,
} from './core';
export type {
  Abortable,
  Changes,
  CollectionOptions,
  CollectionWriteOptions,
  Endpoint,
  Id,
  IOOptions,
  TypeSpec,
  ValidationError,
  WriteOptions,
} from './core';

// Inferred types mention these, and with `declaration: true` the compiler must be able to name
// them.
export type { CollectionClass, MemberInput, RecordClass, Values } from './core';
export type { TypeSpecOf } from './data/attributes/type-spec';
export type { RefsClass } from './data/collection/types';
export type { Outcome } from './data/persistence/types';
export type { Members, OpenSpecs } from './data/types';
