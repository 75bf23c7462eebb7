import type { MergeRule } from './rules';

export type Class = abstract new (...args: never[]) => object;

/** What a class is made of. Members are recomputed from it, so decorators may come in any order. */
export interface Recipe {
  readonly mixins: object[];
  readonly rules: Map<PropertyKey, MergeRule>;
  /**
   * What the class itself declared (or `undefined`) under each name that mixing has since written.
   */
  readonly declared: Map<PropertyKey, PropertyDescriptor | undefined>;
  defined: boolean;
}

const recipes = new WeakMap<object, Recipe>();

export function recipeOf(target: Class): Recipe {
  if (!recipes.has(target))
    recipes.set(target, { mixins: [], rules: new Map(), declared: new Map(), defined: false });
  return recipes.get(target)!;
}

/** The class and its bases, nearest first. */
export function lineage(target: Class): Class[] {
  const classes = [];
  for (let each = target; each.prototype; each = Object.getPrototypeOf(each)) classes.push(each);
  return classes;
}

/**
 * Adds methods to one of the kit's own classes, which is far quicker at start-up than mixing them
 * in.
 */
export function addMethods(target: Class, methods: object): void {
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(target.prototype, name, { value, writable: true, configurable: true });
}
