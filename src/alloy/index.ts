export type { Binding, InputOptions, ListBinding, ListOptions } from './binding';
export type { ModelDefinition } from './binding/model-definition';
export { definition } from './definition';
export { install, mixin } from './mixin';
export { NavigationStack } from './navigation-stack';
export type { Controller, ControllerMixin } from './types';
