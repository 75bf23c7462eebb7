const fs = require('node:fs');
const path = require('node:path');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder } = require('../support/project');

// The stand-in for npm is a shell script.
const testOnPosix = process.platform === 'win32' ? test.skip : test;

testOnPosix('a fresh clone says that it installs and builds, and later says nothing', () => {
  const script = 'scripts/ensure-built.js';
  const dir = makeFolder({
    [script]: fs.readFileSync(path.join(KIT_DIR, script)),
    'bin/npm':
      '#!/bin/sh\nmkdir -p node_modules/webpack\n[ "$1" = ci ] || touch lib/types/index.d.ts\n',
    'lib/types/other.d.ts': '',
    'scripts/bundles/table.js': '',
    'src/index.ts': '',
    'tsconfig.json': '',
    'webpack.config.js': '',
  });
  fs.chmodSync(path.join(dir, 'bin/npm'), 0o755);
  const env = { PATH: path.join(dir, 'bin') + path.delimiter + process.env.PATH };
  expect(node([script], dir, env)).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^Installing .*\nDone .*\nBuilding .*\nDone .*\n$/),
  });
  expect(node([script], dir, env)).toEqual({ status: 0, stdout: '', stderr: '' });
});
