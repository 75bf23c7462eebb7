const { version } = require('../../../package.json');
const { anneal } = require('../../support/cli');

test('--version prints the version', () => {
  expect(anneal(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('--help lists the commands', () => {
  const { status, stdout } = anneal(['--help']);
  expect(status).toBe(0);
  expect([...stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1])).toEqual([
    'leaks',
    'fix',
    'init',
    'vendor',
  ]);
});

test.each([
  [[], 'Usage: anneal'],
  [['inti'], 'Did you mean init?'],
  [['vendor'], "missing required argument 'dir'"],
  [['leaks', '--nonsense'], "unknown option '--nonsense'"],
  [['init', 'no such folder'], 'no such folder is not a folder.'],
])(
  '%j fails with status 2, which cannot be taken for a leak, and no stack trace',
  (args, message) => {
    const { status, stdout, stderr } = anneal(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  },
);
