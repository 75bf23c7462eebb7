const fs = require('node:fs');
const path = require('node:path');
const { kindOf, KINDS } = require('../../../src/tools/kinds');

const ROOT = path.join(__dirname, '../../..');

/** For each kind, the facts of links that are of that kind, and a part of its advice. */
const TABLE = {
  'test-variable': [[{ mechanism: 'call', isOutside: true }], 'of the test'],
  'piled-timer': [
    [
      { mechanism: 'interval', isPile: true },
      { mechanism: 'timeout', isPile: true },
    ],
    'earlier timer',
  ],
  'piled-listener': [
    [
      { mechanism: 'listener', isPile: true },
      { mechanism: 'subscription', isPile: true },
    ],
    'earlier listener',
  ],
  'undisposed-controller': [[{ mechanism: 'listener', isOwnedByController: true }], 'dispose()'],
  listener: [[{ mechanism: 'listener' }], 'removeEventListener'],
  interval: [[{ mechanism: 'interval' }], 'clearInterval'],
  timeout: [[{ mechanism: 'timeout' }], 'clearTimeout'],
  request: [[{ mechanism: 'request' }], 'abort()'],
  animation: [[{ mechanism: 'animation' }], 'animation'],
  'open-window': [[{ mechanism: 'window' }], 'Close this window'],
  'open-dialog': [[{ mechanism: 'dialog' }], 'Hide the dialog'],
  'broadcast-receiver': [[{ mechanism: 'receiver' }], 'unregisterBroadcastReceiver'],
  'row-handler': [[{ mechanism: 'binding', isListedByAlloy: true }], 'Move the handler'],
  'inherited-binding': [[{ mechanism: 'binding', derivedBy: 'list' }], 'The destroy() of list'],
  binding: [[{ mechanism: 'binding' }], '$.destroy()'],
  subscription: [[{ mechanism: 'subscription' }], 'Unsubscribe'],
  'pending-promise': [[{ mechanism: 'promise' }], 'settles'],
  'undeclared-variable': [[{ mechanism: 'variable', undeclared: 'xhr' }], 'Declare xhr'],
  'stored-reference': [
    [{ mechanism: 'variable' }, { mechanism: 'property' }],
    'Clear or delete cache',
  ],
  'kept-entry': [[{ mechanism: 'call' }], 'out of cache'],
};

const manual = fs.readFileSync(path.join(ROOT, 'docs/leak-kinds.md'), 'utf8');

it('lists each file of a kind', () => {
  const files = fs
    .readdirSync(path.join(ROOT, 'src/tools/kinds'))
    .map((file) => path.basename(file, '.ts'));
  expect(KINDS.map(({ id }) => id).sort()).toEqual(
    files.filter((name) => !['index', 'kind'].includes(name)).sort(),
  );
});

describe.each(KINDS.map(({ id }) => id))('the kind %s', (id) => {
  it('is recognised, and has its advice', () => {
    const [links, advice] = TABLE[id];
    for (const facts of links.map((link) => ({ holder: 'cache', ...link }))) {
      expect(kindOf(facts).id).toBe(id);
      expect(kindOf(facts).advice(facts)).toContain(advice);
    }
  });

  it('has a section in the manual, with the code that leaks, the repair and when it is left alone', () => {
    const section = manual.split(/^## /m).find((each) => each.startsWith(`${id}\n`));
    expect(section).toMatch(/```[^]*\*\*Repair\.\*\*[^]*\*\*Left alone\.\*\*/);
  });
});
