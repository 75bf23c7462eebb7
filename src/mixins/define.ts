import { type Class, cook, copyMissingStatics, lineage, recipeOf } from './recipe';
import { type MergeRules, RULES, resolveRule } from './rules';

/** Works as a legacy decorator, as a standard decorator and as a plain call. */
export type Decorator = <C extends Class>(target: C, context?: unknown) => C;

/** How the kit's base classes take part in a definition. */
interface Definable extends Class {
  /** The keys of `Class.define({...})` that are static members. */
  _staticKeys?: readonly string[];
  _onDefine?(): void;
}

function decorator(name: string, apply: (target: Class) => void): Decorator {
  return (target, context) => {
    if (typeof target !== 'function')
      throw new TypeError(`${name} needs a class, but got ${typeof target}.`);
    const standard = context as Partial<ClassDecoratorContext> | undefined;
    // A standard decorator runs before the static fields exist.
    if (standard?.addInitializer)
      standard.addInitializer(function () {
        apply(this as Class);
      });
    else apply(target);
    return target;
  };
}

function defineBases(target: Class): void {
  const base = lineage(target)[1];
  if (base) ensureDefined(base);
}

function defineClass(target: Definable): void {
  defineBases(target);
  cook(target);
  target._onDefine?.();
  recipeOf(target).defined = true;
}

export function ensureDefined(target: Class): void {
  if (!recipeOf(target).defined) defineClass(target);
}

function refresh(target: Class): void {
  if (recipeOf(target).defined) defineClass(target);
  else cook(target);
}

/** The body of the static `define`: adds members to a class and completes it. */
export function defineWith<C extends Class>(this: C, members: object = {}, statics?: object): C {
  const { _staticKeys = [] } = this as Definable;
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    const isStatic = _staticKeys.includes(name);
    Object.defineProperty(isStatic ? this : this.prototype, name, {
      ...member,
      enumerable: isStatic,
    });
    if (!isStatic) recipeOf(this).declared.delete(name);
  }
  defineClass(Object.assign(this, statics));
  return this;
}

/** Completes a class now, so that mistakes in it show at once instead of on first use. */
export const define: Decorator = decorator('define', defineClass);

/** Marks a class that `Class.define({...})` completes later, so that it can refer to itself. */
export const predefine: Decorator = decorator('predefine', (target) => {
  if (!('define' in target))
    Object.defineProperty(target, 'define', {
      value: defineWith,
      writable: true,
      configurable: true,
    });
});

/** Adds the members of objects and classes. The class's own member wins, then the earlier mixin's, unless a rule combines them. */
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

/** Says how same-named members of the class, its mixins and its bases combine. Subclasses inherit the rules. */
export const mixinRules = Object.assign(
  (rules: MergeRules): Decorator =>
    decorator('mixinRules(...)', (target) => {
      for (const [member, rule] of Object.entries(rules))
        recipeOf(target).rules.set(member, resolveRule(rule, member));
      refresh(target);
    }),
  RULES,
);
