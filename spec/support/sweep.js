// Some specs repeat one case on many versions or platforms, or with many random inputs.
// `npm run test:sweep` runs every repeat.
const IS_SWEEP = process.env.npm_lifecycle_event === 'test:sweep';

/** All the repeats in a sweep, and otherwise the usual few. */
const repeats = (all, usual) => (IS_SWEEP ? all : usual);

/** Every pair of a case and a variant in a sweep. Otherwise the cases take the variants in turn. */
const pairs = (cases, variants) =>
  cases.flatMap((each, index) =>
    repeats(variants, [variants[index % variants.length]]).map((variant) => [each, variant]),
  );

module.exports = { pairs, repeats };
