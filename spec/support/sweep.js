// Some specs repeat one case on many versions or platforms. `npm run test:sweep` runs every repeat.
const IS_SWEEP = process.env.npm_lifecycle_event === 'test:sweep';

/** All the repeats in a sweep, and otherwise the usual few. */
const repeats = (all, usual) => (IS_SWEEP ? all : usual);

module.exports = { repeats };
