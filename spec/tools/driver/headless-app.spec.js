const fs = require('node:fs');
const { compileProject, launch, launchEmpty } = require('ti-anneal/testing');
const { countSurvivors } = require('../../support/gc');
const { makeProject } = require('../../support/project');

const project = makeProject({
  'app/alloy.js': 'require("ti-anneal/alloy").install();',
  'app/views/form.xml': `<Alloy><Window>
    <Label id="greeting">Hello</Label><TextField id="name" hintText="Name" onChange="onChange"/><Switch id="loud" onChange="onChange"/>
    <Button title="Delete" onClick="onDelete"/><Button title="Crash" onClick="onCrash"/><Button title="Off" enabled="false"/>
    <View visible="false"><Button id="secret" title="Secret"/></View>
    <AlertDialog id="confirm" message="Sure?" cancel="0" onClick="onConfirm">
      <ButtonNames><ButtonName>No</ButtonName><ButtonName>Yes</ButtonName></ButtonNames>
    </AlertDialog>
  </Window></Alloy>`,
  'app/controllers/form.js': `function onChange() { $.greeting.text = 'Hello ' + $.name.value + ($.loud.value ? '!' : ''); }
function onDelete() { $.confirm.show(); }
function onConfirm({ index }) { if (index === 1) $.getView().close(); }
function onCrash() { $.missing.text = ''; }
$.listenTo(Ti.Gesture, 'shake', ({ force }) => $.setTimeout(() => ($.greeting.text = 'Shaken ' + force), 3000));
if ($.args.leak) Ti.App.addEventListener('resumed', onChange);
if ($.args.fail) throw new Error('bad arguments');`,
  'app/views/row.xml': '<Alloy><TableViewRow title="A row"/></Alloy>',
  'app/controllers/row.js': '$.listenTo(Ti.App, "resumed", () => $.getView());',
});

describe.each(['ios', 'android'])('an app under test on %s', (platform) => {
  let compiled, app, screen;
  beforeAll(async () => (compiled = await compileProject(project, { platform })));
  afterAll(() => compiled.dispose());
  beforeEach(async () => {
    app = await launch(compiled, { traceLeaks: false });
    screen = await app.open('form');
  });
  afterEach(() => app.stop());

  test('is driven as a user would drive it', async () => {
    await app.type('Name', 'Ada');
    await app.tap({ apiName: 'Ti.UI.Switch' });
    expect(app.texts()).toEqual(['Hello Ada!', 'Ada', 'Delete', 'Crash', 'Off']);
    await app.emit(app.Ti.Gesture, 'shake', { force: 2 });
    expect((await app.until(() => app.findAll(/^Shaken/)[0])).text).toBe('Shaken 2');
    await app.tap('Delete');
    await app.tap('No');
    expect(screen.controller.greeting === app.find('#greeting', screen.window)).toBe(true);
    await app.tap('Delete');
    await app.tap('Yes');
    expect([screen.isOpen, app.windows.length]).toEqual([false, 1]);
    expect(() => screen.controller).toThrow('has closed');
  });

  test('refuses what a user could not do, and says why', async () => {
    await expect(app.tap('Secret')).rejects.toThrow(
      /No view matches 'Secret'. There are: .*'Delete'/,
    );
    await expect(app.tap('#secret')).rejects.toThrow('is hidden');
    await expect(app.tap('Off')).rejects.toThrow('disabled');
    await expect(app.type('#greeting', 'x')).rejects.toThrow('takes no input');
    await expect(app.tapRow('#greeting', 0)).rejects.toThrow('not a ListView');
    await expect(app.open('missing')).rejects.toThrow('no controller "missing"');
    await expect(app.wait('1s')).rejects.toThrow('needs milliseconds');
    await expect(app.until(() => false, 500)).rejects.toThrow('Still waiting after 500 ms');
  });

  test('fails the action during which the app throws, with the line in the source', async () => {
    await expect(app.tap('Crash')).rejects.toThrow('app/controllers/form.js:4');
    await expect(app.open('form', { fail: true })).rejects.toThrow(
      'app/controllers/form.js:7: bad arguments',
    );
    await app.settle();
    expect(app.errors).toHaveLength(2);
  });

  test('a screen holds nothing after it has closed, whatever was done to it', async () => {
    await app.type('Name', 'Ada');
    await app.tap('Crash').catch(() => {});
    const screens = [screen, await app.open('row'), await app.open('form', { leak: true })];
    const refs = screens.map((each) => new WeakRef(each.controller));
    for (const each of screens) await each.close();
    expect(await countSurvivors(refs.slice(0, 2))).toBe(0);
    expect(await countSurvivors(refs.slice(2))).toBe(1);
  });

  test('runs only on the platform that it was compiled for', () =>
    expect(launch(compiled, { platform: platform === 'ios' ? 'android' : 'ios' })).rejects.toThrow(
      `compiled for ${platform}`,
    ));
});

test.each([
  [{ platform: 'web' }, "'ios' or 'android'"],
  [{ route: {} }, 'no option "route"'],
  [{ now: 'noon' }, '"now"'],
  [{ allowHosts: 'example.test' }, '"allowHosts"'],
])('launching refuses %j', (options, message) =>
  expect(launchEmpty(options)).rejects.toThrow(message),
);

test('the options set the clock, the properties, the log and what errors do', async () => {
  const onLog = jest.fn();
  const app = await launchEmpty({
    now: 1000,
    properties: { user: 'Ada' },
    onLog,
    failOnError: false,
  });
  app.evaluate(
    'console.warn(Date.now(), Ti.App.Properties.getString("user")); Promise.reject(new Error("oops"))',
  );
  await app.settle();
  expect([onLog.mock.calls, app.errors[0].message]).toEqual([
    [[{ level: 'warn', message: '1000 Ada' }]],
    'oops',
  ]);
  app.stop();
  expect(() => app.evaluate('1')).toThrow('no longer running');
});

test('stop() deletes what the app stored', async () => {
  const app = await launchEmpty();
  const db = app.Ti.Database.open('books');
  const file = db.execute('PRAGMA database_list').fieldByName('file');
  expect(fs.existsSync(file)).toBe(true);
  app.stop();
  expect(fs.existsSync(file)).toBe(false);
});
