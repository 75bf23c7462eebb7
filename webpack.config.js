const fs = require('node:fs');
const path = require('node:path');
const webpack = require('webpack');

const source = (file) => path.join(__dirname, 'src', file);

const RUNTIME_ENTRIES = {
  core: 'core.ts',
  index: 'index.ts',
  globals: 'globals.ts',
  'io-core': 'io/io-core.ts',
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

// Other bundles require these instead of copying them, so that all entries share their state.
const SHARED_BUNDLES = new Map([
  [source('core'), './core.js'],
  [source('io/io-core'), './io-core.js'],
]);

function externals({ context, request, contextInfo }, done) {
  if (!contextInfo.issuer) return done();
  if (!request.startsWith('.'))
    return request.startsWith('underscore/') ? done() : done(null, `commonjs ${request}`);
  const shared = SHARED_BUNDLES.get(path.resolve(context, request));
  return shared ? done(null, `commonjs ${shared}`) : done();
}

const entries = Object.entries({ ...RUNTIME_ENTRIES, ...TOOL_ENTRIES }).map(([name, file]) => [
  name,
  source(file),
]);

// `--env fast` skips type checking and the .d.ts files.
module.exports = ({ fast = false } = {}) => ({
  mode: 'production',
  target: ['node20', 'es2020'],
  entry: Object.fromEntries(entries),
  output: {
    path: path.join(__dirname, 'lib'),
    library: { type: 'commonjs-static' },
    // A module is a function already, and JavaScriptCore parses the code once more for each function around it.
    iife: false,
    clean: !fast,
    compareBeforeEmit: false,
  },
  cache: fast && { type: 'filesystem', buildDependencies: { config: [__filename] } },
  resolve: { extensions: ['.ts', '.js'] },
  externals,
  module: {
    rules: [
      {
        test: /\.ts$/,
        loader: 'ts-loader',
        options: {
          transpileOnly: fast,
          compilerOptions: fast ? { declaration: false, declarationDir: undefined } : {},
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
