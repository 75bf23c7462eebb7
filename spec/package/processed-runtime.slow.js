const path = require('node:path');
const { runtimeFiles } = require('../../src/tools/build/runtime');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder } = require('../support/project');
const { processOnce } = require('./fixtures/sdk/cli/scripts');
const { packageDir } = require('./support');

// A phone never runs lib/ as it is: the SDK transpiles it, and minifies it for a release.
test.each(['ios', 'android'])(
  'the portable specs pass on the runtime as a release build for %s rewrites it',
  (platform) => {
    const scripts = [...runtimeFiles(true)].map(([name, code]) => [
      name,
      processOnce(code, name, platform, 'production'),
    ]);
    const dir = makeFolder(Object.fromEntries(scripts));
    const config = {
      rootDir: KIT_DIR,
      roots: ['<rootDir>/spec'],
      testMatch: ['**/*.portable.spec.js'],
      testTimeout: 60000,
      transform: {},
      moduleNameMapper: {
        '^ti-anneal$': path.join(dir, 'index.js'),
        '^ti-anneal/(globals|io|alloy|probe)$': path.join(dir, '$1.js'),
      },
    };
    const jestCommand = path.join(packageDir('jest'), 'bin', 'jest.js');
    const { status, stderr } = node(
      [jestCommand, '--runInBand', '--config', JSON.stringify(config)],
      KIT_DIR,
    );
    if (status !== 0) throw new Error(stderr);
    expect(stderr).toMatch(/^Tests: +\d{3,} passed/m);
  },
  600000,
);
