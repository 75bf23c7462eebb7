export const PROBE = 'probe.js';

/** The bundles in lib/ that ship to a phone. */
export const RUNTIME_FILES = [
  'core.js',
  'mixins.js',
  'scope.js',
  'records.js',
  'records-extra.js',
  'messages.js',
  'binding.js',
  'index.js',
  'globals.js',
  'io-core.js',
  'io.js',
  'offline.js',
  'alloy.js',
  PROBE,
];
