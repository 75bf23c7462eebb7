// `mixins` and `mixinRules` write to the class's recipe, and then `mergeMembers` works out the
// prototype afresh from that recipe. So the decorators may come in any order.
import { type Decorator, decorator, defineClass } from './define';
import { type Class, lineage, recipeOf } from './recipe';
import { type MergeRules, RULES, resolveRule } from './rules';

/** The objects that hold a mixin's members, leaving out those that `prototype` inherits anyway. */
function layersOf(members: object, prototype: object): object[] {
  const layers = [];
  for (
    let layer = members;
    layer && !{}.isPrototypeOf.call(layer, prototype);
    layer = Object.getPrototypeOf(layer)
  ) {
    // The last layer is Object.prototype, perhaps of another realm.
    if (layer === members || Object.getPrototypeOf(layer)) layers.push(layer);
  }
  return layers;
}

function membersOf(mixin: object, prototype: object): Map<PropertyKey, PropertyDescriptor> {
  const isClass = typeof mixin === 'function';
  const members = new Map<PropertyKey, PropertyDescriptor>();
  for (const layer of layersOf(isClass ? mixin.prototype : mixin, prototype).reverse()) {
    for (const name of Reflect.ownKeys(layer)) {
      const member = Object.getOwnPropertyDescriptor(layer, name)!;
      if (name !== 'constructor' && (isClass || member.enumerable))
        members.set(name, { ...member, enumerable: false, configurable: true });
    }
  }
  return members;
}

function copyMissingStatics(target: Class, mixin: Class): void {
  for (const source of lineage(mixin)) {
    for (const name of Reflect.ownKeys(source)) {
      if (!(name in target))
        Object.defineProperty(target, name, Object.getOwnPropertyDescriptor(source, name)!);
    }
  }
}

/** Writes the prototype's members from the class's own, its mixins', and its base's. */
export function mergeMembers(target: Class): void {
  const { prototype } = target;
  const { mixins, declared } = recipeOf(target);
  // A class's own rules come last, and so win over those of its bases.
  const basesFirst = lineage(target).reverse();
  const rules = new Map(basesFirst.flatMap((each) => [...recipeOf(each).rules]));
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

  // Undo the last merge.
  for (const [name, member] of declared) {
    if (member) Object.defineProperty(prototype, name, member);
    else delete prototype[name];
  }
  declared.clear();

  for (const mixin of mixins) {
    for (const [name, member] of membersOf(mixin, prototype)) {
      if (own(name)) combine(name, member.value);
      else write(name, member);
    }
  }
  // A rule also joins a member with the base class's.
  for (const name of rules.keys()) combine(name, Object.getPrototypeOf(prototype)?.[name]);
}

function refresh(target: Class): void {
  if (recipeOf(target).defined) defineClass(target);
  else mergeMembers(target);
}

/**
 * Adds the members of objects and classes. The class's own member wins, then the earlier mixin's,
 * unless a rule combines them.
 */
export function mixins(...sources: object[]): Decorator {
  sources.forEach((source, index) => {
    if (Object(source) !== source)
      throw new TypeError(`mixins: argument ${index + 1} is ${source}, not an object or a class.`);
  });
  return decorator('mixins(...)', (target) => {
    for (const source of sources) {
      if (lineage(target).some((each) => recipeOf(each).mixins.includes(source))) continue;
      recipeOf(target).mixins.push(source);
      if (typeof source === 'function') copyMissingStatics(target, source as Class);
    }
    refresh(target);
  });
}

/**
 * Says how same-named members of the class, its mixins and its bases combine. Subclasses inherit
 * the rules.
 */
export const mixinRules = Object.assign(
  (rules: MergeRules): Decorator =>
    decorator('mixinRules(...)', (target) => {
      for (const [member, rule] of Object.entries(rules))
        recipeOf(target).rules.set(member, resolveRule(rule, member));
      refresh(target);
    }),
  RULES,
);
