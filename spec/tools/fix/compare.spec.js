// The rules of the proof, on recordings that are written by hand.
const { findCulprits } = require('../../../src/tools/fix/culprits');
const { compare } = require('../../../src/tools/fix/proof/compare');

const NOTHING = { views: {}, stored: {}, writes: [], reactions: [], errors: [], closed: [] };
const run = (step) => [{ ...NOTHING, label: 'go back', ...step }];
const read = (mayBeLost) => ({ reactions: [{ text: 'sends GET /news', mayBeLost }] });

it.each([
  [
    { views: { Label: 'text\t"a"' } },
    { views: { Label: 'text\t"b"' } },
    'text of Label is "b", not "a"',
  ],
  [{ views: { Label: '' } }, {}, 'Label is missing'],
  [{}, { errors: ['x is null'] }, 'there is a new error: x is null'],
  [{}, read(true), 'the app also sends GET /news'],
  [read(false), {}, 'the app no longer sends GET /news'],
  [{}, { label: 'wait' }, 'a step cannot be made'],
])('%j and %j differ', (before, after, text) => {
  expect(compare(run(before), run(after))).toMatchObject({
    text: `${text} (at: go back)`,
    isLostWork: false,
  });
});

it.each([
  [{ writes: ['sends POST /a', 'sends POST /a'] }, { writes: ['sends POST /a'] }],
  [{ stored: { 'the stored file data/a': 'version 1' } }, {}],
])('%j becoming %j is lost work', (before, after) => {
  expect(compare(run(before), run(after)).isLostWork).toBe(true);
});

it.each([
  ["a closed screen's read", read(true), {}],
  ['an error that has gone', { errors: ['x is null'] }, {}],
  [
    'the order of properties',
    { views: { Label: 'a\t1\nb\t2' } },
    { views: { Label: 'b\t2\na\t1' } },
  ],
])('%s makes no difference', (_, before, after) => {
  expect(compare(run(before), run(after))).toBeUndefined();
});

describe('a step in which the repair has silenced a closed screen', () => {
  const POST = 'sends POST /seen';
  const differenceIn = (before, after) => compare(run({ ...before, closedCalls: 1 }), run(after));

  it.each([
    ['a view that it changed', { views: { Label: 'text\t"2"' } }, {}],
    ['a window that it closed', { views: { Window: null } }, {}],
    ['its read', read(false), {}],
    ['a write that is still made', { writes: [POST, POST] }, { writes: [POST] }],
    [
      'a file that is still written',
      { stored: { log: 'version 2' } },
      { stored: { log: 'version 1' } },
    ],
  ])('may lose %s', (_, before, after) => expect(differenceIn(before, after)).toBeUndefined());

  it.each([
    ['the only write', { writes: [POST] }],
    ['the only change of a file', { stored: { log: 'version 2' } }],
    ['a window that it opened', { opened: ['Window #login'] }],
  ])('may not lose %s', (_, before) => expect(differenceIn(before, {}).isLostWork).toBe(true));

  it('may not change a view that the original left alone', () => {
    expect(differenceIn({}, { views: { Label: '' } }).text).toMatch('Label appears');
  });

  it('still has the errors of later steps compared', () => {
    const original = [...run({ views: { Label: '' }, closedCalls: 1 }), ...run({})];
    expect(compare(original, [...run({}), ...run({ errors: ['x is null'] })]).text).toMatch(
      'new error',
    );
  });
});

it('an app that hangs with the repair differs', () => {
  expect(compare(run({}), []).text).toMatch('hangs or stops');
});

describe('findCulprits', () => {
  const choices = [...'abcdefgh'].map((name) => ({ name, cause: { screens: [name] } }));
  const DIFFERENCE = { text: 'a view differs', screen: 'elsewhere' };

  async function culpritsIf(isHarmful) {
    const tryOnly = async (some) =>
      isHarmful(some.map(({ name }) => name)) ? DIFFERENCE : undefined;
    const culprits = await findCulprits(choices, [DIFFERENCE], tryOnly);
    return [...culprits.keys()].map(({ name }) => name);
  }

  it('takes back the harmful repairs, and no others', async () => {
    expect(await culpritsIf((names) => names.includes('c') || names.includes('h'))).toEqual([
      'c',
      'h',
    ]);
  });

  it('takes back one of two that are only harmful together', async () => {
    expect(await culpritsIf((names) => names.includes('b') && names.includes('g'))).toEqual(['g']);
  });

  it('takes back all if the difference does not show again', async () => {
    expect(await culpritsIf(() => false)).toHaveLength(choices.length);
  });
});
