import type { DataClass, ModelDefinition } from './binding/model-definition';
import { noticeSubscription } from './construction';
import { load } from './on-demand';

/**
 * Puts a record class, or a collection class and its model, behind Alloy's `<Model>`,
 * `<Collection>` and markup binding.
 */
export function definition(Type: DataClass): ModelDefinition {
  return load.binding().modelDefinitionOf(Type, noticeSubscription);
}
