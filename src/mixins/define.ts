// Defining a class completes it: its bases are defined, its mixins are merged in, and the kit's
// base class prepares it (a record class gets its accessors). A class that nobody defined is
// defined when its first instance is made.
import { loadMixins } from './on-demand';
import { type Class, lineage, recipeOf } from './recipe';

/** Works as a legacy decorator, as a standard decorator and as a plain call. */
export type Decorator = <C extends Class>(target: C, context?: unknown) => C;

/** How the kit's base classes take part in a definition. */
interface Definable extends Class {
  /** The keys of `Class.define({...})` that are static members. */
  _staticKeys?: readonly string[];
  _onDefine?(): void;
}

export function decorator(name: string, apply: (target: Class) => void): Decorator {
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

function hasMixing(target: Class): boolean {
  const { mixins, rules } = recipeOf(target);
  return mixins.length > 0 || rules.size > 0;
}

export function defineClass(target: Definable): void {
  const classes = lineage(target);
  const base = classes[1];
  if (base) ensureDefined(base);
  if (classes.some(hasMixing)) loadMixins().mergeMembers(target);
  target._onDefine?.();
  recipeOf(target).defined = true;
}

export function ensureDefined(target: Class): void {
  if (!recipeOf(target).defined) defineClass(target);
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
