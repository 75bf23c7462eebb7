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
