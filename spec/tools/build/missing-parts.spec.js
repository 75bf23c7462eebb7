// What a fresh checkout lacks: the tools that alloy.jmk runs, and widgets that are only listed.
const { launch } = require('ti-anneal/testing');
const { compileProject } = require('../../../src/tools/build/compile-project');
const { makeProject, snapshot } = require('../../support/project');

const skipped = (place, tool) =>
  `app/${place}: "${tool}" was skipped, because it is not installed. ` +
  'The app was compiled from its files as they are.';

describe('an alloy.jmk whose tools are not installed', () => {
  let dir, before, compiled, app;

  beforeAll(async () => {
    dir = makeProject({
      'app/views/index.xml': '<Alloy><Window><Label class="title"/></Window></Alloy>',
      'app/styles/app.tss': '".title": { text: "committed" }',
      'styles.js': "require('no-such-styler');",
      'app/alloy.jmk': `const run = require('node:child_process');
        task('pre:load', () => { require('no-such-package'); });
        task('pre:compile', (event) => {
          run.execSync('no-such-purge > app/styles/app.tss');
          run.execFileSync('no-such-file', ['--all'], { stdio: 'ignore' });
          if (run.spawnSync('no-such-linter').status !== 0) process.exit(1);
          run.execSync('npx --yes no-such-download@2', { encoding: 'utf8' }).trim();
          run.execSync('node node_modules/no-such-script/cli.js', { stdio: 'pipe' });
          run.execSync('node styles.js', { stdio: 'pipe' });
          require('fs').writeFileSync(event.dir.resources + '/stamp.js', 'exports.made = true;');
          JSON.parse(run.execSync('no-such-query'));
        });
        task('post:compile', () => {
          run.exec('no-such-docs', (error) => { if (error) throw error; });
          run.spawn('no-such-watcher');
        });`,
    });
    before = snapshot(dir);
    compiled = await compileProject(dir, { skipMissingTools: true });
    app = await launch(compiled);
  });

  afterAll(() => {
    app.stop();
    compiled.dispose();
  });

  test('gives the app as it is committed, even where a command emptied a file', () => {
    expect(app.texts(app.windows[0])).toEqual(['committed']);
    expect(snapshot(dir)).toEqual(before);
  });

  test('does the rest of its work', () => {
    expect(app.require('/stamp').made).toBe(true);
  });

  test('gets a warning for each tool', () => {
    expect([...compiled.warnings].sort()).toEqual(
      [
        skipped('alloy.jmk:2', 'no-such-package'),
        skipped('alloy.jmk:4', 'no-such-purge > app/styles/app.tss'),
        skipped('alloy.jmk:5', 'no-such-file --all'),
        skipped('alloy.jmk:6', 'no-such-linter'),
        skipped('alloy.jmk:7', 'npx --yes no-such-download@2'),
        skipped('alloy.jmk:8', 'node node_modules/no-such-script/cli.js'),
        skipped('alloy.jmk:9', 'node styles.js'),
        skipped('alloy.jmk:11', 'no-such-query'),
        skipped('alloy.jmk', 'no-such-docs'),
        skipped('alloy.jmk', 'no-such-watcher'),
      ].sort(),
    );
  });
});

test('a tool that is installed and fails still ends the compile', async () => {
  const dir = makeProject({
    'app/alloy.jmk': `const { execSync } = require('child_process');
      task('pre:load', () => execSync('no-such-tool'));
      task('pre:compile', () => execSync('exit 3'));`,
  });
  await expect(compileProject(dir, { skipMissingTools: true })).rejects.toThrow(
    /^app\/alloy\.jmk:3: Command failed: exit 3\napp\/alloy\.jmk:2: "no-such-tool" was skipped/,
  );
});

test('widgets that are absent, and that no view uses, get a warning', async () => {
  const dependencies = { listed: '1', scripted: '1', renamed: '1' };
  const compiled = await compileProject(
    makeProject({
      'app/config.json': JSON.stringify({ dependencies, global: { theme: 'dark' } }),
      'app/themes/dark/config.json': '{ "dependencies": { "themed": "1" } }',
      'app/widgets/renamed/widget.json': '{ "id": "clock", "dependencies": { "nested": "1" } }',
      'app/views/index.xml': `<Alloy><Window>
        <!-- <Widget src="listed"/> --><Widget src="listed" platform="android"/>
      </Window></Alloy>`,
      'app/lib/spinner.js': "exports.show = () => Alloy.createWidget('scripted').spin();",
    }),
  );
  expect(compiled.warnings).toEqual([
    'Stand-ins took the place of widgets that the project lacks: ' +
      'listed, scripted, renamed, nested, themed.',
  ]);
  const app = await launch(compiled);
  expect(app.require('/spinner').show).not.toThrow();
  app.stop();
  compiled.dispose();
});
