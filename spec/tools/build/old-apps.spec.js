// Projects as they are found in public repositories: old, or without the files that hold keys.
const fs = require('node:fs');
const path = require('node:path');
const { compileProject, launch } = require('ti-anneal/testing');
const { openProject } = require('../../../src/tools/build/project');
const { tiappOf } = require('../../../src/tools/build/tiapp');
const { makeClassicProject, makeFolder, makeProject, snapshot } = require('../../support/project');

const tiapp = (content) => `<ti:app xmlns:ti="http://ti.appcelerator.org">\n${content}\n</ti:app>`;

describe('an app from the days of SDK 3', () => {
  let dir, before, compiled, app;

  beforeAll(async () => {
    dir = makeFolder({
      'tiapp.xml.example': tiapp('<id>com.example.old</id><sdk-version>3.1.0.GA</sdk-version>'),
      'i18n/en/strings.xml': '<resources><string name="hi">Hello</string></resources>',
      'app/config.sample.json': '{ "global": { "key": "K" }, "dependencies": { "clock": "1" } }',
      'app/views/index.xml': '<Alloy><Window/><Window platform="blackberry"/></Alloy>',
      'app/views/main.xml': `<Alloy><Window>
        <Label text="first" text="last" platform="ios,blackberry"/>
        <View><ImageView image="a.png"></View>
        <Widget src="clock"/>
      </Window></Alloy>`,
      'app/views/profile.xml': '<Alloy><Model src="user"/><Window/></Alloy>',
      'app/models/User.js': 'exports.definition = { config: {} };',
      'app/lib/fails.js': '\n\nexports.run = () => missing();',
      'app/views/tizen/main.xml': '<Alloy><Window/></Alloy>',
      'app/widgets/clock/widget.json': '{ "id": "clock", "platforms": "android,mobileweb" }',
      'app/widgets/clock/views/widget.xml': '<Alloy><Label text="noon"/></Alloy>',
      'app/lib/sloppy.js': '\nwith (Math) exports.mode = OS_BLACKBERRY ? 0 : max(010, 1);',
      'app/assets/a.png': 'picture',
      'app/assets/unwanted/b.png': 'picture',
      'app/alloy.jmk': `task('post:compile', function (event) {
        require('wrench').rmdirSyncRecursive(event.dir.resources + '/iphone/unwanted');
        require('fs').writeFileSync(event.dir.resources + '/iphone/a.png', 'shrunk');
        require('fs').writeFile(event.dir.lib + '/fails.js', 'exports.run = () => missing();');
      });`,
    });
    before = snapshot(dir);
    compiled = await compileProject(dir);
    app = await launch(compiled);
  });

  afterAll(() => {
    app.stop();
    compiled.dispose();
  });

  const has = (file) => fs.existsSync(path.join(compiled.resourcesDir, file));

  test('may repeat an attribute, leave a tag open and name a retired platform', async () => {
    const { window } = await app.open('main');
    expect(app.texts(window)).toEqual(['last', 'noon']);
    expect(has('alloy/controllers/tizen')).toBe(false);
  });

  test('may have libraries in sloppy mode', () => {
    expect(app.require('/sloppy').mode).toBe(8);
  });

  test('gets its settings from the templates, and its strings from beside app/', () => {
    expect(app.evaluate('Ti.App.id')).toBe('com.example.old');
    expect(app.evaluate('Alloy.CFG.key')).toBe('K');
    expect(app.evaluate("L('hi')")).toBe('Hello');
  });

  test("may use a package of Alloy 1's in alloy.jmk, whose changes stay in the copy", () => {
    expect(has('unwanted')).toBe(false);
    expect(fs.readFileSync(path.join(compiled.resourcesDir, 'a.png'), 'utf8')).toBe('shrunk');
    expect(snapshot(dir)).toEqual(before);
  });

  test('may name a model under another case than its file has', async () => {
    await app.open('profile');
    expect(app.evaluate('Alloy.Models.user.cid')).toMatch(/^c\d/);
  });

  test('keeps its line numbers if alloy.jmk reformats a script, as old Node let it', () => {
    const lines = fs.readFileSync(path.join(compiled.resourcesDir, 'fails.js'), 'utf8').split('\n');
    const line = lines.findIndex((each) => each.includes('missing')) + 1;
    expect(compiled.originalPosition('fails.js', line, 1)).toEqual({
      file: 'app/lib/fails.js',
      line: 3,
    });
  });

  test('is told how its compile differed from a real one', () => {
    expect(compiled.warnings).toEqual([
      'There is no tiapp.xml, so tiapp.xml.example was used.',
      'There is no config.json, so app/config.sample.json was used.',
      "Today's Alloy refuses app/views/main.xml:2 (a repeated attribute), " +
        'app/views/main.xml:3 (an unclosed tag), app/lib/sloppy.js:2 (not strict JavaScript). ' +
        'The app was compiled as an older Alloy would.',
    ]);
  });
});

describe('a widget that the project lacks', () => {
  const projectWith = (id) =>
    makeProject({
      'app/config.json': JSON.stringify({ dependencies: { [id]: '1.0' } }),
      'app/views/index.xml': `<Alloy><Window id="win"><Widget id="spinner" src="${id}"/></Window></Alloy>`,
      'app/controllers/index.js': '$.spinner.setOpacity(0);\n$.win.open();',
    });

  test('gets a stand-in if Alloy once came with it', async () => {
    const compiled = await compileProject(projectWith('com.appcelerator.loading'));
    const app = await launch(compiled);
    expect(app.windows).toHaveLength(1);
    expect(compiled.warnings).toEqual([expect.stringContaining('com.appcelerator.loading')]);
    app.stop();
    compiled.dispose();
  });

  test('is an error, unless its folder is there and empty', async () => {
    const dir = projectWith('com.example.spinner');
    await expect(compileProject(dir)).rejects.toThrow('com.example.spinner');
    fs.mkdirSync(path.join(dir, 'app/widgets/com.example.spinner'), { recursive: true });
    const compiled = await compileProject(dir);
    expect(compiled.warnings).toEqual([expect.stringContaining('com.example.spinner')]);
    compiled.dispose();
  });
});

describe('tiapp.xml', () => {
  const tiappFor = (files) => tiappOf(openProject(makeProject({ 'tiapp.xml': null, ...files })));
  const good = tiapp('<id>a.b</id><android><x android:name="R&D"/></android>');

  test('is taken as it is when Alloy accepts it', () => {
    expect(tiappFor({ 'tiapp.xml': good, 'tiapp_old.xml': '' })).toEqual({ text: good });
  });

  test.each(['tiapp.xml.dist', 'tiapp-sample.xml', 'tiapp.tpl', '_tiapp.xml', 'example.tiapp.xml'])(
    'may be called %s',
    (name) => {
      expect(tiappFor({ [name]: good, 'tiapp.js': '' }).text).toBe(good);
    },
  );

  test.each([
    ['a placeholder', '<guid><YOUR GUID></guid>'],
    ['a merge conflict', '<<<<<<< HEAD\n<version>1</version>\n=======\n>>>>>>> other'],
    ['an unknown entity', '<copyright>&copy; us</copyright>'],
  ])('with %s is used as far as it can be read', (name, mistake) => {
    const rest = '<property name="k" type="int">1</property><sdk-version>8.3.1.GA</sdk-version>';
    const { text, sdk, warning } = tiappFor({ 'tiapp.xml': tiapp(`${mistake}\n${rest}`) });
    expect(warning).toMatch(/^tiapp\.xml:2: .+ What could be read of it was used\.$/);
    expect(text).toContain('<property name="k" type="int">1</property>');
    expect(sdk).toBe(8);
    expect(tiappFor({ 'tiapp.xml': text }).warning).toBeUndefined();
  });

  test('in a legacy code page gets a warning', () => {
    const { warning } = tiappFor({
      'tiapp.xml': Buffer.from(tiapp('<name>Bücher</name>'), 'latin1'),
    });
    expect(warning).toMatch(/^tiapp\.xml:2: some characters are not UTF-8/);
  });

  test('may be empty', () => {
    expect(tiappFor({ 'tiapp.xml': '' }).text).toContain('<id>com.example.app</id>');
  });

  test.each([
    ['2.1.4.GA', ['3.0.0.GA']],
    ['', null],
    ['{{sdk}}', null],
  ])('with the SDK "%s" gets one that Alloy accepts', (version, expected) => {
    const { text } = tiappFor({ 'tiapp.xml': tiapp(`<sdk-version>${version}</sdk-version>`) });
    expect(text.match(/(?<=<sdk-version>)[^<]*/g)).toEqual(expected);
  });
});

describe('a classic project', () => {
  test('needs no tiapp.xml', () => {
    expect(openProject(makeClassicProject({ 'tiapp.xml': null })).kind).toBe('classic');
  });

  test('may have a folder named app', () => {
    expect(openProject(makeClassicProject({ 'app/notes.txt': '' })).kind).toBe('classic');
  });

  test('without a tiapp.xml gets every CommonJS module that it has', async () => {
    const files = { 'tiapp.xml': null, 'modules/commonjs/parse/1.7/parse.js': '' };
    const compiled = await compileProject(makeClassicProject(files));
    expect(fs.readdirSync(path.join(compiled.resourcesDir, 'parse'))).toEqual(['parse.js']);
    compiled.dispose();
  });

  test('gets the CommonJS modules that tiapp.xml lists', async () => {
    const compiled = await compileProject(
      makeClassicProject({
        'tiapp.xml': tiapp(`<modules>
          <module version="1.0">pinned</module><module platform="commonjs">latest</module>
        </modules>`),
        'modules/commonjs/pinned/1.0/pinned.js': 'one',
        'modules/commonjs/pinned/2.0/pinned.js': 'two',
        'modules/commonjs/latest/1.9/latest.js': 'nine',
        'modules/commonjs/latest/1.10/latest.js': 'ten',
        'modules/commonjs/latest/1.10/example/app.js': '',
        'modules/commonjs/unlisted/1.0/unlisted.js': '',
      }),
    );
    fs.rmSync(path.join(compiled.resourcesDir, 'node_modules'), { recursive: true });
    expect(snapshot(compiled.resourcesDir)).toEqual({
      'app.js': '',
      'latest/latest.js': 'ten',
      'pinned/pinned.js': 'one',
    });
    compiled.dispose();
  });
});

test('someone who is one folder too high is told where the project is', () => {
  expect(() => openProject(makeFolder({ 'mobile/tiapp.xml': '' }))).toThrow(
    'it has no tiapp.xml. There is one in mobile.',
  );
});
