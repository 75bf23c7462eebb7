const fs = require('node:fs');
const path = require('node:path');
const { hasJsc, runInJsc } = require('./run-in-jsc');

const specFolder = path.join(__dirname, '..');
const specs = fs
  .readdirSync(specFolder, { recursive: true })
  .filter((file) => file.endsWith('.portable.spec.js'))
  .sort();

if (!hasJsc) {
  process.stderr.write(
    '\nSKIPPED: the portable specs did not run on JavaScriptCore, because `jsc` is not on the PATH.\n' +
      'On Debian or Ubuntu: apt-get install libjavascriptcoregtk-4.0-bin\n\n',
  );
}

(hasJsc ? describe : describe.skip)('under jsc --useJIT=false', () => {
  it.each(specs)(
    '%s',
    async (spec) => {
      const results = await runInJsc(path.join(specFolder, spec));
      const failures = results.filter(({ errors }) => errors.length > 0);
      if (failures.length > 0)
        throw new Error(
          failures.map(({ name, errors }) => [`✕ ${name}`, ...errors].join('\n    ')).join('\n'),
        );
      expect(results.length).toBeGreaterThan(0);
    },
    120000,
  );

  it('fails the tests that should fail, by name, and no others', async () => {
    const results = await runInJsc(path.join(__dirname, 'fixtures/known-outcomes.js'));
    const misjudged = results.filter(
      ({ name, errors }) => name.startsWith('fails') !== errors.length > 0,
    );
    expect(misjudged).toEqual([]);
    expect(results.length).toBeGreaterThan(50);
  });

  it('fails a spec that cannot be loaded', async () => {
    expect(await runInJsc(__filename)).toEqual([
      { name: 'loading the spec', errors: [expect.stringContaining('node:fs')] },
    ]);
  });
});
