const fs = require('node:fs');
const path = require('node:path');
const webpack = require('webpack');
const { resolveSource } = require('./scripts/bundles/imports');
const { SHARED_BUNDLES, bundleOf } = require('./scripts/bundles/table');

const source = (file) => path.join(__dirname, 'src', file);

const RUNTIME_ENTRIES = {
  globals: 'globals.ts',
  io: 'io/index.ts',
  offline: 'offline/index.ts',
  alloy: 'alloy/index.ts',
  probe: 'probe/index.ts',
};

const TOOL_ENTRIES = {
  build: 'tools/build/index.ts',
  testing: 'tools/testing/index.ts',
  cli: 'tools/cli/main.ts',
};

// A layer of the tools that runs apps in child processes starts them from its worker.ts.
for (const layer of fs.readdirSync(source('tools'))) {
  const file = `tools/${layer}/worker.ts`;
  if (fs.existsSync(source(file))) TOOL_ENTRIES[`${layer}-worker`] = file;
}

// Packages are required and not bundled, and so is a file that another shared bundle holds.
// A module's layer is the name of the bundle that it is being compiled into.
function externals({ context, request, contextInfo }, done) {
  if (!contextInfo.issuer) return done();
  if (!request.startsWith('.'))
    return request.startsWith('underscore/') ? done() : done(null, `commonjs ${request}`);
  const file = resolveSource(context, request.replace(/\.ts$/, ''));
  const bundle = file && bundleOf(file);
  if (!bundle || bundle === contextInfo.issuerLayer) return done();
  return done(null, `commonjs ./${bundle}.js`);
}

const entry = {};
for (const [name, file] of Object.entries({ ...RUNTIME_ENTRIES, ...TOOL_ENTRIES }))
  entry[name] = { import: source(file), library: { type: 'commonjs-static' } };
for (const name of ['index', ...Object.keys(SHARED_BUNDLES)])
  entry[name] = {
    import: `!!./scripts/bundles/entry.js?bundle=${name}!./src/index.ts`,
    layer: name,
  };

// Webpack only strips the types: `npm run typecheck` checks them, and `npm run build:types` writes
// the .d.ts files. `--env fast` keeps a cache, and leaves those files in lib/.
module.exports = ({ fast = false } = {}) => ({
  mode: 'production',
  target: ['node20', 'es2020'],
  context: __dirname,
  entry,
  output: {
    path: path.join(__dirname, 'lib'),
    // A module is a function already, and JavaScriptCore parses the code once more for each
    // function around it.
    iife: false,
    clean: !fast,
    compareBeforeEmit: false,
  },
  cache: fast && { type: 'filesystem', buildDependencies: { config: [__filename] } },
  resolve: { extensions: ['.ts', '.js'] },
  externals,
  module: {
    rules: [
      // It only passes names on, so a bundle that imports it requires just the bundles it uses.
      { test: source('core.ts'), sideEffects: false },
      // Left out of a bundle that calls nothing in it. The file says why that matters.
      { test: source('alloy/alloy-modules.ts'), sideEffects: false },
      {
        test: /\.ts$/,
        loader: 'ts-loader',
        options: {
          transpileOnly: true,
          compilerOptions: { declaration: false, declarationDir: undefined },
        },
      },
    ],
  },
  // Titanium minifies release builds itself, and readable code makes readable stack traces.
  optimization: { minimize: false, mangleExports: false, splitChunks: false },
  node: { __dirname: false, __filename: false },
  plugins: [
    new webpack.BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, include: 'cli.js' }),
  ],
  performance: false,
  stats: 'errors-warnings',
});
