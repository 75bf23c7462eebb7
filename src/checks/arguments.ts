// The checks on arguments and options that every layer uses, the Node tools too.
// Nothing in this folder keeps state, so each bundle takes a copy of the functions that it calls.
import { describe, isPlainObject } from './values';

/** Throws "<need>, but got <given>." unless `isMet`. */
export function demand(
  isMet: unknown,
  need: string,
  given: unknown,
  describeGiven: (given: unknown) => string = describe,
): asserts isMet {
  if (!isMet) throw new TypeError(`${need}, but got ${describeGiven(given)}.`);
}

/** Throws `<refusal> "<key>". The options are <names>.` for a key that is not among `names`. */
export function checkNames(refusal: string, options: object, names: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`${refusal} "${unknown}". The options are ${names.join(', ')}.`);
}

/** `types` gives each option's `typeof`, or several with a bar between them. */
export function checkOptions(
  caller: string,
  options: unknown,
  types: { readonly [name: string]: string },
): void {
  demand(isPlainObject(options), `${caller} needs an object of options`, options);
  checkNames(`${caller} has no option`, options, Object.keys(types));
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const need = `${caller}: "${name}" must be of type ${types[name]}`;
    if (typeof value === 'number') demand(value >= 0, `${need}, and 0 or more`, value);
    demand(types[name].includes(typeof value), need, value);
  }
}
