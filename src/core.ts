// What the upper layers import from the core. index.ts lists the public part.
// This file is not a bundle: the build turns each name into a `require` of the bundle that has it.
export { checkNames, checkOptions, demand } from './checks/arguments';
export { classNameOf, describe, isDate, isPlainObject, type PlainData } from './checks/values';
export { copyPlain, equalPlain, hasOwn, put, sameId } from './data/internals';
// The getters of lib/index.js call these three.
export { loadRecords } from './data/on-demand';
export { loadScope } from './events/on-demand';
export { loadMixins } from './mixins/on-demand';
export { define, predefine } from './mixins/define';
export { mixinRules, mixins } from './mixins/mixing';
export { Events } from './events/events';
export { log, logger } from './events/logger';
export { Messenger } from './events/messenger';
export type { Handler, HandlerMap } from './events/types';
export { afterClose, closingTime, watchWindow } from './lifecycle/closing';
export type { Ownable } from './lifecycle/holdings';
export type { Cancel } from './lifecycle/pacing';
export { windowsPushedOn } from './lifecycle/pushed-windows';
export { Scope } from './lifecycle/scope';
export { reportCleanupError, runCleanup } from './lifecycle/teardown';
export {
  type AnyWindow,
  type Closable,
  isTabGroup,
  onReal,
  TRANSITION_TIME,
} from './lifecycle/windows';
export {
  attributes,
  Collection,
  memberOf,
  Record,
  schemaOf,
  shared,
  Store,
  subsetOf,
  type,
} from './data';
export type {
  Abortable,
  AnyRecord,
  Changes,
  CollectionClass,
  CollectionOptions,
  CollectionWriteOptions,
  Comparator,
  DateFormat,
  Endpoint,
  Id,
  Inputs,
  IOOptions,
  Json,
  MemberInput,
  Name,
  RecordClass,
  SchemaSummary,
  SpecsOf,
  TypeSpec,
  ValidationError,
  ValueAt,
  Values,
  WriteOptions,
} from './data';
