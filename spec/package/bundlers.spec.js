// A program outside Titanium, such as a server that shares an app's records, bundles the kit.
const fs = require('node:fs');
const path = require('node:path');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder } = require('../support/project');

// It uses parts that load on demand: records, mixins, scopes, requests and error messages.
const PROGRAM = `import { attributes, mixins, Scope } from 'ti-anneal';
  import { memoryIO } from 'ti-anneal/io';
  import { offlineIO } from 'ti-anneal/offline';

  class Book extends attributes({ title: '', year: Number }) {}
  Book.endpoint = memoryIO([{ id: 1, title: 'Emma' }]);
  const book = new Book({ id: 1 });
  const results = [typeof mixins, typeof offlineIO];
  new Scope().listenTo(book, 'change:title', () => results.push(book.title));
  try {
    new Book.Collection(7);
  } catch (error) {
    results.push(error.message.includes('Book'));
  }
  book.fetch().then(() => console.log(results.join(' ')));`;

const BUNDLERS = {
  esbuild: (dir) => `const { warnings } = require('esbuild').buildSync({
      absWorkingDir: ${dir}, entryPoints: ['main.js'], outfile: 'out/main.js', bundle: true,
    });
    if (warnings.length > 0) process.exitCode = 1;`,
  webpack: (dir) => `const output = { path: ${dir} + '/out' };
    const optimization = { minimize: false };
    require('webpack')(
      { context: ${dir}, entry: './main.js', mode: 'production', output, optimization, performance: false },
      (error, stats) => process.stderr.write(stats.toString('errors-warnings').replace(/.* successfully/, '')),
    );`,
};

test.each(Object.keys(BUNDLERS))('%s bundles the kit with no settings for it', (name) => {
  const dir = makeFolder({ 'main.js': PROGRAM });
  const packages = path.join(dir, 'node_modules');
  fs.mkdirSync(packages);
  fs.symlinkSync(KIT_DIR, path.join(packages, 'ti-anneal'), 'junction');
  const build = BUNDLERS[name](JSON.stringify(dir));
  expect(node(['--eval', build], KIT_DIR)).toEqual({ status: 0, stdout: '', stderr: '' });

  fs.unlinkSync(path.join(packages, 'ti-anneal'));
  expect(node(['out/main.js'], dir)).toEqual({
    status: 0,
    stdout: 'function function true Emma\n',
    stderr: '',
  });
});
