import { classNameOf } from './input-error';

type Constructor = new (data?: unknown, options?: unknown) => object;

/** A subclass of a record or collection class. With no name, errors use the nearest one. */
export function subclassOf<Base>(base: Base, name = ''): Base {
  const Subclass = class extends (base as Constructor) {
    // The implicit constructor spreads its arguments, which is slow without a JIT.
    constructor(data?: unknown, options?: unknown) {
      super(data, options);
    }
  };
  return Object.defineProperty(Subclass, 'name', { value: name }) as Base;
}

const variants = new WeakMap<object, Map<string, unknown>>();

/** The one subclass of `base` that has this suffix, made from `members` on first use. */
export function variantOf<Base extends { prototype: object }>(
  base: Base,
  suffix: string,
  members: object,
): Base {
  const known = variants.get(base) ?? new Map<string, unknown>();
  variants.set(base, known);
  if (!known.has(suffix)) {
    const Variant = subclassOf(base, `${classNameOf(base.prototype)}.${suffix}`);
    Object.assign(Variant.prototype, members);
    known.set(suffix, Variant);
  }
  return known.get(suffix) as Base;
}
