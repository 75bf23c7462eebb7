const path = require('node:path');
const { node } = require('../support/cli');

it("the sample's TypeScript and the types of `$` check against the built declarations", () => {
  const { status, stdout } = node(
    [require.resolve('typescript/bin/tsc'), '--project', '.'],
    path.join(__dirname, 'fixtures'),
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
