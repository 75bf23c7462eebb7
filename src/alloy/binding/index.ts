export { bind } from './bind';
export { bindInput } from './bind-input';
export { bindList } from './bind-list';
export { modelDefinitionOf } from './model-definition';
export type { Binding, BindingMethods, InputOptions, ListBinding, ListOptions } from './types';
