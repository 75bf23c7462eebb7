// Which source files go into which bundle of the runtime.
//
// A file that a shared bundle holds exists once in an app: any other bundle that imports it gets a
// `require` of that bundle instead. A file that none holds is copied into each bundle that uses it,
// so it must keep no state.
const path = require('node:path');

const SOURCE_DIR = path.join(__dirname, '..', '..', 'src');

// It is mostly controllers and scopes that meet Ti proxies and Backbone's objects.
const OTHER_EVENTS = ['events/backbone-listeners.ts', 'events/foreign-sources.ts'];

// src/on-demand.ts says why all loaders are in core.js.
const LOADERS = ['data/on-demand.ts', 'alloy/on-demand.ts'];

/**
 * `holds` lists files and folders of src/, and the longest match wins. A bundle exports what other
 * files import from it, and also all of its `front` files, which the loaders hand out.
 */
const SHARED_BUNDLES = {
  core: { holds: ['events/', 'mixins/', 'on-demand.ts', ...LOADERS] },
  mixins: { holds: ['mixins/mixing.ts', 'mixins/rules.ts'], front: ['mixins/mixing.ts'] },
  scope: { holds: ['lifecycle/', ...OTHER_EVENTS], front: OTHER_EVENTS },
  records: { holds: ['data/'] },
  'records-extra': {
    holds: [
      'data/extras.ts',
      'data/references/',
      'data/collection/item-events.ts',
      'data/attributes/custom-attribute.ts',
      'data/attributes/shared-attribute.ts',
      'data/attributes/stored-dates.ts',
    ],
    front: ['data/extras.ts'],
  },
  messages: {
    holds: ['data/messages/'],
    front: ['data/messages/errors.ts', 'data/messages/warnings.ts'],
  },
  'io-core': {
    holds: ['io/io-core.ts', 'data/persistence/'],
    front: ['io/io-core.ts', 'data/persistence/index.ts'],
  },
  binding: { holds: ['alloy/binding/'], front: ['alloy/binding/index.ts'] },
};

/** The name of the shared bundle that holds a source file, if one does. */
function bundleOf(file) {
  const name = path.relative(SOURCE_DIR, file).split(path.sep).join('/');
  const matches = Object.entries(SHARED_BUNDLES).flatMap(([bundle, { holds }]) =>
    holds.filter((prefix) => name.startsWith(prefix)).map((prefix) => ({ bundle, prefix })),
  );
  matches.sort((a, b) => b.prefix.length - a.prefix.length);
  return matches[0]?.bundle;
}

module.exports = { SHARED_BUNDLES, SOURCE_DIR, bundleOf };
