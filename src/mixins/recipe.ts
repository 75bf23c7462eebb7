import type { MergeRule } from './rules';

export type Class = abstract new (...args: never[]) => object;

/** What a class is made of. Members are recomputed from it, so decorators may come in any order. */
export interface Recipe {
  readonly mixins: object[];
  readonly rules: Map<PropertyKey, MergeRule>;
  /** What the class itself declared (or `undefined`) under each name that mixing has since written. */
  readonly declared: Map<PropertyKey, PropertyDescriptor | undefined>;
  defined: boolean;
}

const recipes = new WeakMap<object, Recipe>();

export function recipeOf(target: Class): Recipe {
  let recipe = recipes.get(target);
  if (!recipe)
    recipes.set(
      target,
      (recipe = { mixins: [], rules: new Map(), declared: new Map(), defined: false }),
    );
  return recipe;
}

/** The class and its bases, nearest first. */
export function lineage(target: Class): Class[] {
  const classes = [];
  for (let each = target; each.prototype; each = Object.getPrototypeOf(each)) classes.push(each);
  return classes;
}

/** The objects that hold a mixin's members, leaving out those that `heir` inherits anyway. */
function layersOf(members: object, heir: object): object[] {
  const layers = [];
  for (
    let layer = members;
    layer && !{}.isPrototypeOf.call(layer, heir);
    layer = Object.getPrototypeOf(layer)
  ) {
    // The last layer is Object.prototype, perhaps of another realm.
    if (layer === members || Object.getPrototypeOf(layer)) layers.push(layer);
  }
  return layers;
}

function membersOf(mixin: object, heir: object): Map<PropertyKey, PropertyDescriptor> {
  const isClass = typeof mixin === 'function';
  const members = new Map<PropertyKey, PropertyDescriptor>();
  for (const layer of layersOf(isClass ? mixin.prototype : mixin, heir).reverse()) {
    for (const name of Reflect.ownKeys(layer)) {
      const member = Object.getOwnPropertyDescriptor(layer, name)!;
      if (name !== 'constructor' && (isClass || member.enumerable))
        members.set(name, { ...member, enumerable: false, configurable: true });
    }
  }
  return members;
}

/** Adds methods to one of the kit's own classes, which is far quicker at start-up than mixing them in. */
export function addMethods(target: Class, methods: object): void {
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(target.prototype, name, { value, writable: true, configurable: true });
}

export function copyMissingStatics(target: Class, mixin: Class): void {
  for (const source of lineage(mixin)) {
    for (const name of Reflect.ownKeys(source)) {
      if (!(name in target))
        Object.defineProperty(target, name, Object.getOwnPropertyDescriptor(source, name)!);
    }
  }
}

/** Writes the prototype's members from the class's own, its mixins', and its base's. */
export function cook(target: Class): void {
  const { prototype } = target;
  const { mixins, declared } = recipeOf(target);
  const rules = new Map(
    lineage(target)
      .reverse()
      .flatMap((each) => [...recipeOf(each).rules]),
  );
  const own = (name: PropertyKey): PropertyDescriptor | undefined =>
    Object.getOwnPropertyDescriptor(prototype, name);
  const write = (name: PropertyKey, member: PropertyDescriptor): void => {
    if (!declared.has(name)) declared.set(name, own(name));
    Object.defineProperty(prototype, name, member);
  };
  const combine = (name: PropertyKey, other: unknown): void => {
    const member = own(name);
    const rule = rules.get(name);
    if (rule && member?.value != null && other != null && other !== member.value) {
      write(name, { ...member, value: rule(member.value as never, other as never) });
    }
  };

  declared.forEach((member, name) =>
    member ? Object.defineProperty(prototype, name, member) : delete prototype[name],
  );
  declared.clear();
  for (const mixin of mixins) {
    membersOf(mixin, prototype).forEach((member, name) =>
      own(name) ? combine(name, member.value) : write(name, member),
    );
  }
  for (const name of rules.keys()) combine(name, Object.getPrototypeOf(prototype)?.[name]);
}
