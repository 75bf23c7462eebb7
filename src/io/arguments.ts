/**
 * Refuses the options that users bring from other libraries, which would otherwise be ignored.
 * `advice` says what to do about each group of names.
 */
export function refuseOptions(
  options: { readonly [name: string]: unknown },
  advice: { readonly [names: string]: string },
): void {
  for (const [names, remedy] of Object.entries(advice)) {
    const name = names.split(' ').find((each) => options[each] != null);
    if (name) throw new TypeError(`"${name}" is not an option here: ${remedy}.`);
  }
}
