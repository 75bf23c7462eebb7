const js = require('@eslint/js');
const imports = require('eslint-plugin-import-x');
const globals = require('globals');
const ts = require('typescript-eslint');

// Imports point down this list, never up.
const LAYERS = [
  'tools',
  'probe',
  'alloy',
  'offline',
  'io',
  'data',
  'lifecycle',
  'events',
  'mixins',
  'checks',
];
const CORE_LAYERS = LAYERS.slice(LAYERS.indexOf('data'));
const RUNTIME_LAYERS = LAYERS.slice(1);

// The same holds inside src/tools.
const TOOL_LAYERS = [
  'cli',
  'baseline',
  'device',
  'fix',
  'testing',
  'leaks',
  'kinds',
  'workers',
  'heap',
  'driver',
  'headless',
  'app-index',
  'build',
];

const ABSENT_ON_DEVICE = [
  'AbortController',
  'Buffer',
  'fetch',
  'process',
  'queueMicrotask',
  'structuredClone',
  'URL',
  'URLSearchParams',
];

const reaching = (names) => `^(\\.\\./)+(${names.join('|')})(/|$)`;

function layerRules(layer) {
  const isCore = CORE_LAYERS.includes(layer);
  const above = LAYERS.slice(0, LAYERS.indexOf(layer));
  const patterns = [];
  if (above.length)
    patterns.push({
      regex: reaching(isCore ? [...above, 'core', 'index'] : above),
      message: `${layer}/ may only import from the layers below it.`,
    });
  if (!isCore) {
    patterns.push({
      // The checks keep no state, and the requests of records are in the bundle of io-core.ts.
      regex: `^(?!.*/(checks|data/persistence)/)${reaching(CORE_LAYERS)}`,
      allowTypeImports: true,
      message: 'Import from src/core.ts, which lists what the upper layers may use.',
    });
  }
  if (above.length < LAYERS.indexOf('io')) {
    patterns.push({
      regex: '^(\\.\\./)+io/(?!io-core$)',
      allowTypeImports: true,
      message: 'Import from src/io/io-core.ts: a direct import bundles a second resource cache.',
    });
  }
  const rules = {};
  if (RUNTIME_LAYERS.includes(layer)) {
    patterns.push({
      regex: '^(?!\\.|underscore/modules/)',
      message: 'The runtime needs no package; Underscore is imported one function at a time.',
    });
    rules['no-restricted-globals'] = [
      'error',
      ...ABSENT_ON_DEVICE,
      ...(isCore ? ['Ti', 'Titanium'] : []),
    ];
  }
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { ...rules, '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

// These two import nothing, so the build may share them with the layers above it.
const SHARED_WITH_THE_BUILD = ['./nodes.ts', './vocabulary.ts'];

/** Unlike `no-restricted-imports`, this rule follows a path to its file, and covers types too. */
const TOOL_ZONES = TOOL_LAYERS.flatMap((layer, index) =>
  TOOL_LAYERS.slice(0, index).map((above) => ({
    target: `./src/tools/${layer}`,
    from: `./src/tools/${above}`,
    except: above === 'app-index' ? SHARED_WITH_THE_BUILD : [],
    message: `tools/${layer}/ may only import from the layers below it.`,
  })),
);

const TITANIUM_GLOBALS = Object.fromEntries(
  [
    '$',
    '$model',
    '_',
    'Alloy',
    'Backbone',
    'ENV_DEV',
    'ENV_PRODUCTION',
    'ENV_TEST',
    'L',
    'OS_ANDROID',
    'OS_IOS',
    'Ti',
    'Titanium',
    'WPATH',
    'Widget',
    'alert',
  ].map((name) => [name, 'readonly']),
);

module.exports = ts.config(
  { ignores: ['lib/', 'build/', 'Resources/', 'coverage/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  { files: ['spec/**/*.js'], languageOptions: { globals: globals.jest } },
  {
    files: ['app/**/*.js', 'spec/**/fixtures/**/*.js'],
    languageOptions: { globals: TITANIUM_GLOBALS },
    // Markup names its handlers, which ESLint cannot see.
    rules: {
      'no-unused-vars': [
        'error',
        { vars: 'local', varsIgnorePattern: '^(on|transform|filter)[A-Z]' },
      ],
    },
  },
  { files: ['**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': imports },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [imports.createNodeResolver({ extensions: ['.ts'] })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: __dirname, zones: TOOL_ZONES }],
    },
  },
  ...LAYERS.map(layerRules),
);
