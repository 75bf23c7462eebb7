// The parts that many apps never use. They load on first use, as `extras()`.
export { CustomAttribute } from './attributes/custom-attribute';
export { SharedAttribute } from './attributes/shared-attribute';
export { DayAttribute, EpochAttribute } from './attributes/stored-dates';
export { itemHandlersOf } from './collection/item-events';
export { memberSpec, subsetSpec } from './references/specs';
export { createSubsetOf } from './references/subset';
