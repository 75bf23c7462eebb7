import { describe, isPlainObject } from '../core';

export function demand(isMet: unknown, need: string, given: unknown): asserts isMet {
  if (!isMet) throw new TypeError(`${need}, but got ${describe(given)}.`);
}

/** `types` gives each option's `typeof`, or several with a bar between them. */
export function checkOptions(
  caller: string,
  options: unknown,
  types: { readonly [name: string]: string },
): void {
  demand(isPlainObject(options), `${caller} needs an object of options`, options);
  const names = Object.keys(types);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name))
      throw new TypeError(
        `${caller} has no option "${name}". The options are ${names.join(', ')}.`,
      );
    const isNegative = typeof value === 'number' && !(value >= 0);
    const isRight = value === undefined || (types[name].includes(typeof value) && !isNegative);
    demand(
      isRight,
      `${caller}: "${name}" must be of type ${types[name]}${isNegative ? ', and 0 or more' : ''}`,
      value,
    );
  }
}

/** Refuses the options that users bring from elsewhere, and that would otherwise be ignored. `advice` says what to do about each. */
export function refuseOptions(
  options: { readonly [name: string]: unknown },
  advice: { readonly [names: string]: string },
): void {
  for (const [names, remedy] of Object.entries(advice)) {
    const name = names.split(' ').find((each) => options[each] != null);
    if (name) throw new TypeError(`"${name}" is not an option here: ${remedy}.`);
  }
}
