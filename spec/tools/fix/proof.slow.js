// Repairs that would change what the app does, and that only a run can show to do so.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { anneal, KIT_DIR } = require('../../support/cli');
const { makeClassicProject, makeFolder, snapshot } = require('../../support/project');
const { QUICKLY, applyDiff, appWith, filesOf, fix } = require('./apps');
const { STACK } = require('./screens');

jest.setTimeout(600000);

const LEAKY = "Ti.App.addEventListener('news', () => { $.label.text = 'new'; });";
const API = `function send(method, url, done) {
      const client = Ti.Network.createHTTPClient({ onload: done, onerror: done });
      client.open(method, 'https://example.com/' + url);
      client.send();
    }
    exports.load = (done) => send('GET', 'news', done);
    exports.confirm = (id) => send('POST', 'seen/' + id);`;
const read = (dir, file) => fs.readFileSync(path.join(dir, file), 'utf8');

describe('repairs that would change behaviour', () => {
  const SCREENS = {
    harmless: LEAKY,
    // Its request only reads, and only for itself.
    polling: `setInterval(() => require('/api').load(() => { $.label.text = 'loaded'; }), 2000);`,
    // The write is in another file, and on an event that no user causes.
    uploading:
      "Ti.App.addEventListener('push', (e) => require('/api').confirm(e.message.id, $.label.id));",
    // Each visit adds a listener that holds no view, and that repeats the same write.
    tracked: "require('/tracker').start();",
    // A closed copy goes on writing into the main window.
    badge: `Ti.App.addEventListener('mail', () => { Alloy.Globals.mark($.label.id); });`,
    // Each tap subscribes, and only a save would undo that.
    list: {
      view: '<Alloy><Window id="win" modal="true"><Button title="Add" onClick="add"/></Window></Alloy>',
      code: `const list = Alloy.Collections.notes;
        let editor;
        function add() {
          editor = Ti.UI.createWindow({ modal: true });
          list.on('add', closeEditor);
          editor.open();
        }
        function closeEditor() {
          list.off('add', closeEditor);
          editor.close();
        }`,
    },
    // Only its own button fires the event, so an open copy always does the work.
    own: `Ti.App.addEventListener('chosen', () => Ti.App.Properties.setString('last', $.label.id));
      $.label.addEventListener('click', () => Ti.App.fireEvent('chosen'));`,
    // It is the only way back to a window.
    gate: `Ti.App.addEventListener('lock', () => Ti.UI.createWindow({ id: $.label.id }).open());`,
    // The main window shows what the closed picker holds.
    picker: {
      code: "$.choice = 'red';\nAlloy.Globals.picker = $;",
      open: `Alloy.createController('picker').getView().open();
        $.main.addEventListener('focus', () => setTimeout(() => { $.status.text = Alloy.Globals.picker?.choice; }, 100));`,
    },
  };
  const TRACKER = `let isOnline = true;
    exports.start = () => {
      Ti.Network.addEventListener('change', (e) => { isOnline = e.online; require('/api').confirm('all'); });
    };`;
  let dir;
  let result;

  beforeAll(() => {
    dir = appWith(SCREENS, {
      'app/lib/api.js': API,
      'app/lib/tracker.js': TRACKER,
      'app/alloy.js': `Alloy.Collections.notes = new Backbone.Collection();
        Alloy.Globals.mark = (text) => { Alloy.Globals.status.text += text; };`,
    });
    fs.appendFileSync(
      path.join(dir, 'app/controllers/index.js'),
      'Alloy.Globals.status = $.main;\n',
    );
    result = fix(dir);
  });

  const leftIn = (name) => result.left.find(({ file }) => file === `app/controllers/${name}.js`);

  it('are taken back if a view would differ', () => {
    expect(leftIn('picker')).toMatchObject({
      takenBack: true,
      reason: expect.stringMatching(
        /text of Label #status in Window #main is undefined, not "red"/,
      ),
    });
    expect(read(dir, 'app/controllers/picker.js')).toBe(`${SCREENS.picker.code}\n`);
  });

  it('are taken back if a write would be lost', () => {
    expect(leftIn('uploading')).toMatchObject({
      takenBack: true,
      reason: expect.stringMatching(/real work.*no longer sends POST https:\/\/example.com\/seen/),
    });
  });

  it('are taken back if a window would no longer open', () => {
    expect(leftIn('gate')).toMatchObject({
      refusal: 'work-lost',
      reason: expect.stringContaining('no longer opens Window #label'),
    });
  });

  it.each(['badge', 'list', 'own'])(
    'are not those that only silence a closed screen: %s',
    (name) => {
      expect(leftIn(name)?.growth).not.toBe('grows');
      expect(filesOf(result.repaired)).toContain(`app/controllers/${name}.js`);
    },
  );

  it('are not one that makes a module subscribe once', () => {
    expect(read(dir, 'app/lib/tracker.js')).toContain('if (!hasSubscribed) Ti.Network');
  });

  it('do not take the others with them', () => {
    expect(filesOf(result.repaired)).toEqual(
      expect.arrayContaining(['app/controllers/harmless.js', 'app/controllers/polling.js']),
    );
  });
});

describe('some screens of a project in TypeScript that has no tiapp.xml', () => {
  const NEWS = `interface News {\n  title: string;\n}\n\nconst show = (e: News): void => {\n  $.label.text = e.title;\n};\nTi.App.addEventListener('news', show);\nAlloy.Globals.ran('news');\n`;
  // Only a reply that the finder has learnt gets as far as the listener.
  const INBOX = `const client = Ti.Network.createHTTPClient({ onload() {
      if (JSON.parse(this.responseText).status !== 'subscribed') return;
      Ti.App.addEventListener('push', () => require('/api').confirm($.label.id));
    } });
    client.open('GET', 'https://example.com/account');
    client.send();`;
  // Standard error gets the screens that run in the repaired app.
  const CONFIG = `module.exports = {
    screens: { expected: { expectLeak: true } },
    setup(app) {
      const isRepaired = app.device.bundle.text('/alloy/controllers/news.js').includes('removeEventListener');
      app.require('/alloy').Globals.ran = (name) => isRepaired && console.error('replayed ' + name);
    },
  };`;
  const ONLY = ['--only', 'news,expected,inbox'];
  let dir;
  let original;
  let dryRun;

  beforeAll(() => {
    dir = appWith(
      { news: '', other: `${LEAKY}\nAlloy.Globals.ran('other');`, expected: LEAKY, inbox: INBOX },
      {
        'anneal.config.js': CONFIG,
        'tiapp.xml': null,
        'app/controllers/news.js': null,
        'app/controllers/news.ts': NEWS,
        'app/lib/api.js': API,
      },
    );
    original = snapshot(dir);
    dryRun = anneal(['fix', '--dry-run', ...QUICKLY, '-p', 'ios', ...ONLY], dir);
  });

  it('are repaired without those that --only leaves out or the config file expects, and without the kit', () => {
    expect(dryRun.stdout.match(/^\+\+\+ .*/gm)).toEqual(['+++ b/app/controllers/news.ts']);
    expect(dryRun.stderr).toContain('Would repair 1 of 2 causes');
    expect(dryRun.stderr).toMatch(/The trips ran \d+% of the app's code/);
  });

  it('are compared with the replies that the finder has learnt', () => {
    expect(dryRun.stderr).toMatch(/inbox.js:3[^]*no longer sends POST https:\/\/example.com\/seen/);
    expect(dryRun.status).toBe(1);
  });

  it('are only run again if they load a changed file', () => {
    expect(dryRun.stderr).toContain('replayed news');
    expect(dryRun.stderr).not.toContain('replayed other');
  });

  it('are not changed by --dry-run', () => {
    expect(snapshot(dir)).toEqual(original);
  });

  it('are not changed by a second run either, once the diff is applied', () => {
    applyDiff(dir, dryRun.stdout);
    const repaired = snapshot(dir);
    const { left, ...result } = fix(dir, ...ONLY);
    expect(result).toMatchObject({ status: 1, repaired: [], files: [] });
    expect(filesOf(left)).toEqual(['app/controllers/inbox.js']);
    expect(snapshot(dir)).toEqual(repaired);
  });
});

it('leaves a file that is read-only or changes meanwhile, and does without a kit that it cannot set up', () => {
  // The config file plays the user, who saves a file while the app is being run.
  const config = `module.exports = { setup() {
    require('node:fs').appendFileSync(__dirname + '/app/controllers/edited.js', '// mine\\n');
  } };`;
  const dir = appWith(
    { locked: LEAKY, edited: LEAKY, stack: STACK },
    { 'anneal.config.js': config },
  );
  for (const file of ['app/controllers/locked.js', 'tiapp.xml'])
    fs.chmodSync(path.join(dir, file), 0o444);
  const result = fix(dir, '--kit', '--platform', 'android');
  // Its plain repair works only if it listens to the stack's first window.
  expect(filesOf(result.repaired)).toEqual(['app/controllers/stack.js']);
  expect(result.files).toEqual(['app/controllers/stack.js']);
  expect(result.left.map(({ reason }) => reason).sort()).toEqual([
    'app/controllers/edited.js changed while anneal fix was running.',
    'app/controllers/locked.js is read-only.',
  ]);
  expect(read(dir, 'app/controllers/edited.js').replaceAll('// mine\n', '')).toBe(`${LEAKY}\n`);
  expect(result.notes).toContainEqual(expect.stringContaining('tiapp.xml is read-only'));
});

it('leaves the project and the temporary folder as they were after Ctrl-C', async () => {
  // This shows on standard error once the app is running with the repair.
  const config = `module.exports = { setup(app) {
    if (app.require('/alloy').createController('news').own) console.error('repaired');
  } };`;
  const dir = appWith({ news: LEAKY }, { 'anneal.config.js': config });
  const before = snapshot(dir);
  const temporary = makeFolder();
  const child = spawn(
    process.execPath,
    [path.join(KIT_DIR, 'lib', 'cli.js'), 'fix', ...QUICKLY, '-p', 'ios', '--kit'],
    {
      cwd: dir,
      env: { ...process.env, TMPDIR: temporary },
    },
  );
  child.stderr.once('data', () => child.kill('SIGINT'));
  expect((await once(child, 'close'))[0]).toBe(130);
  expect(snapshot(dir)).toEqual(before);
  expect(fs.readdirSync(temporary)).toEqual([]);
});

it('repairs a classic app with a close handler, and no kit', () => {
  const dir = makeClassicProject({
    'Resources/app.js': `var main = Ti.UI.createWindow();
      var button = Ti.UI.createButton({ title: 'News' });
      button.addEventListener('click', function () { require('/news').open(); });
      main.add(button);
      main.open();`,
    'Resources/news.js': `exports.open = function () {
      var win = Ti.UI.createWindow({ modal: true });
      Ti.App.addEventListener('news', function (e) { win.title = e.title; });
      setInterval(function () { win.opacity = 1; }, 1000);
      win.open();
    };`,
  });
  expect(fix(dir)).toMatchObject({
    status: 0,
    files: ['Resources/news.js'],
    repaired: { length: 2 },
  });
});

it('exits with 2 if it cannot run', () => {
  const dir = appWith({ broken: '(' });
  const { status, stderr } = anneal(['fix'], dir);
  expect(status).toBe(2);
  expect(stderr).toContain('app/controllers/broken.js');
});
