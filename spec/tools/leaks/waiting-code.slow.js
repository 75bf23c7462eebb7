// Leaks in code that waits for something: a reply, an event, a callback or the screen's own open().
const fs = require('node:fs');
const path = require('node:path');
const { anneal } = require('../../support/cli');
const { makeFolder } = require('../../support/project');
const { markIn, menuApp, modalWith, SHOW, withTwins } = require('./menu-app');
const { leaks } = require('./support');

jest.setTimeout(600000);

const START = 'timer = timer || setInterval(show, 500); // HERE';
const STOP = "$.win.addEventListener('close', () => clearInterval(timer));";
const timed = (code, more) => ({ code: `${SHOW}\nlet timer;\n${code}`, cleanUp: STOP, ...more });
const onReply = (route, condition, body = '') =>
  timed(
    `require('/api').get('${route}', (reply) => {\n  if (${condition})\n    ${START}\n}, null${body});`,
  );

const CASES = {
  statusAndList: onReply('/a', "reply.status === 'ok' && reply.data.length"),
  typeTests: onReply(
    '/b',
    "_.isArray(reply) && _.has(reply[0], 'user') && typeof reply[0].user.age === 'number'",
  ),
  lowerCased: onReply('/c', "reply.state.toLowerCase() == 'live' && reply.code === 7"),
  encoded: onReply('/d', "JSON.parse(reply.d).items[0].kind === 'timer'"),
  firstMethod: onReply(
    '/rpc',
    'Array.isArray(reply) && reply[0].on === true',
    ", 'method=listAll'",
  ),
  secondMethod: onReply(
    '/rpc',
    "!Array.isArray(reply) && reply.value === 'on'",
    ", 'method=showOne'",
  ),
  destructured: timed(`require('/api').get('/e', ({ rows }) => rows.forEach(({ type }) => {
    switch (type) {
      case 'text': return $.label.show();
      case 'clock': ${START}
    }
  }));`),
  inAModel: timed(`require('/api').get('/f', (reply) => {
    if (new Backbone.Model(reply).get('role') === 'admin') ${START}
  });`),
  chained:
    timed(`require('/api').get('/g', (first) => first.token && require('/api').get('/h/' + first.user.id, (second) => {
    if (second.ready) ${START}
  }));`),
  feed: timed(`const client = Ti.Network.createHTTPClient({ onload() {
    const item = this.responseXML.documentElement.getElementsByTagName('item').item(0);
    if (item.getElementsByTagName('enclosure').item(0).getAttribute('type') === 'audio') ${START}
  } });
  client.open('GET', 'https://example.com/feed');
  client.send();`),
  reportedFailure: onReply('/i', "reply.status === 'error'"),
  offline: timed(`require('/api').get('/j', show, () => {\n  ${START}\n});`),
  dragged: timed(`$.scroller.addEventListener('dragend', () => {\n  ${START}\n});`, {
    view: modalWith().replace('<Label', '<ScrollView id="scroller"/><Label'),
  }),
  appEvent: timed(`function onPush({ kind }) {\n  if (kind === 'chat') ${START}\n}
    Ti.App.addEventListener('push', onPush);
    $.win.addEventListener('close', () => Ti.App.removeEventListener('push', onPush));`),
  photo: timed(
    `function shoot() { Ti.Media.showCamera({ success({ media }) {\n  if (media.width) ${START}\n} }); }`,
    {
      view: modalWith('Shoot'),
    },
  ),
  nativeCallback: timed(
    `function scan() { require('com.example.scanner').scan((result) => {\n  if (result.format === 'qr') ${START}\n}); }`,
    {
      view: modalWith('Scan'),
    },
  ),
  ownOpen: {
    code: `${SHOW}\nexports.open = () => {\n  Ti.App.addEventListener('tick', show); // HERE\n  $.win.open();\n};`,
    cleanUp: "$.win.addEventListener('close', () => Ti.App.removeEventListener('tick', show));",
    opener: "Alloy.createController('ownOpen').open();",
    isHidden: true,
  },
  throwingPage: {
    view: '<Alloy><View><Label id="label"/></View></Alloy>',
    code: `${SHOW}\nTi.App.addEventListener('tick', show); // HERE\n$.label.text = Alloy.Globals.user.name;`,
    cleanUp: "$.dispose = () => Ti.App.removeEventListener('tick', show);",
    opener: "$.win.add(Alloy.createController('throwingPage').getView());",
  },
};

const OTHERS = {
  firstFix: {
    code: `function onFix() { $.label.show(); Ti.Geolocation.removeEventListener('location', onFix); }
      Ti.Geolocation.addEventListener('location', onFix);`,
  },
  retrying: {
    code: `let isOpen = true;
      const load = () => require('/api').get('/k', (reply) => reply.rows.length, () => { Ti.Database.open('log').close(); if (isOpen) load(); });
      $.win.addEventListener('close', () => (isOpen = false));
      load();`,
  },
  withPassword: {
    code: "const client = Ti.Network.createHTTPClient();\nclient.open('GET', 'https://ada:hunter2@example.com/l');\nclient.send();",
  },
  walled: {
    code: '',
    opener:
      "if (Ti.Platform.displayCaps.platformHeight === 1) Alloy.createController('walled').getView().open();",
  },
  neverRun: {
    code: `${SHOW}
      exports.later = () => {
        Ti.App.addEventListener('lost', () => show());
        Ti.App.addEventListener('kept', show);
        $.label.addEventListener('click', show);
        Ti.App.removeEventListener('kept', show);
      };`,
  },
  miscased: { view: modalWith('Help'), code: "function help() { require('helptext').show(); }" },
  buggy: {
    view: modalWith('Typo', 'Data'),
    code: 'function typo() { shwo(); }\nfunction data() { $.args.book.title.trim(); }',
  },
};

const FILES = {
  'app/lib/push.js': "exports.onMessage = () => Ti.App.fireEvent('push', { kind: 'chat' });",
  'app/lib/helpText.js': 'exports.show = () => {};',
  'app/views/orphan.xml': modalWith(),
  'app/controllers/orphan.js': `${SHOW}\nTi.App.addEventListener('tick', show);`,
};

describe('with no config file', () => {
  const routesFile = path.join(makeFolder(), 'routes.json');
  let run;

  beforeAll(() => {
    run = leaks(
      menuApp({ ...withTwins(CASES), ...OTHERS }, FILES),
      '--platform',
      'ios',
      '--save-routes',
      routesFile,
    );
  });

  it.each(Object.keys(CASES))('finds the leak in %s, and none in its twin', (name) => {
    expect(run.screen(name)).toMatchObject({
      status: 'leaked',
      leaks: [markIn(name, CASES[name])],
    });
    // The twin of the page cannot get as far as its clean-up in the app.
    expect(run.screen(`${name}Twin`)).toMatchObject({ status: 'clean' });
  });

  it('shows the reply that led to a leak', () => {
    expect(run.screen('statusAndList').leaks[0].replies).toMatchObject([
      { request: 'GET https://example.com/a', reply: { json: { status: 'ok' } } },
    ]);
    expect(run.screen('offline').leaks[0].steps).toContain('lose the connection');
  });

  it('gives a cause its typed facts', () => {
    expect(run.screen('ownOpen').leaks[0]).toMatchObject({
      kindId: 'listener',
      column: 10,
      heldBy: { type: 'listener', name: 'Ti.App', event: 'tick' },
      held: { type: 'function', name: 'show', file: 'app/controllers/ownOpen.js', line: 1 },
    });
  });

  it('saves routes that tell the calls of one address apart', () => {
    expect(JSON.parse(fs.readFileSync(routesFile, 'utf8'))).toMatchObject({
      'POST https://example.com/rpc method=listAll': { json: [{ on: true }] },
      'POST https://example.com/rpc method=showOne': { json: { value: 'on' } },
      'GET https://example.com/h/*': { json: { ready: expect.anything() } },
    });
  });

  it('finds the same leaks with the saved routes, and none of them without', () => {
    const { firstMethod, secondMethod, chained } = CASES;
    const statuses = (settings, ...flags) => {
      const config = { 'anneal.config.js': `module.exports = ${JSON.stringify(settings)};` };
      const { report } = leaks(
        menuApp({ firstMethod, secondMethod, chained }, config),
        '--platform',
        'ios',
        ...flags,
      );
      return report.screens.slice(1).map(({ status }) => status);
    };
    expect(statuses({ routes: routesFile, learn: false })).toEqual(['leaked', 'leaked', 'leaked']);
    expect(statuses({}, '--no-learn')).toEqual(['clean', 'clean', 'clean']);
  });

  it('passes a location listener that removes itself on the first fix', () => {
    expect(run.screen('firstFix').status).toBe('clean');
  });

  it('warns of a request that is sent again at once, with its line', () => {
    expect(run.screen('retrying').status).toBe('clean');
    expect(run.report.warnings).toContainEqual(
      expect.stringMatching(/^app\/lib\/api.js:4: This request is sent again/),
    );
  });

  it('hides the password of an address', () => {
    expect(run.report.missingRoutes).toContain('GET https://***@example.com/l');
    expect(run.stdout + fs.readFileSync(routesFile, 'utf8')).not.toContain('hunter2');
  });

  it('finds a module under another case from a tap handler, and says so', () => {
    expect(run.report.warnings).toContainEqual(expect.stringContaining('helptext'));
    expect(run.report.thrown).not.toContainEqual(
      expect.objectContaining({ file: 'app/controllers/miscased.js' }),
    );
  });

  it('names the line at which the way to a screen ended', () => {
    expect(run.screen('walled')).toMatchObject({
      reached: 'directly',
      stoppedAt: {
        file: 'app/controllers/index.js',
        code: expect.stringContaining('platformHeight'),
      },
    });
  });

  it('reads the lines that never ran', () => {
    const linesOf = (list) =>
      list.filter(({ file }) => file.endsWith('neverRun.js')).map(({ line }) => line);
    expect(linesOf(run.report.unseen)).toEqual([3, 4]);
    expect(linesOf(run.report.suspects)).toEqual([3]);
    expect(run.screen('neverRun')).toMatchObject({ passed: true, checked: 'part' });
    expect(run.screen('firstFix').checked).toBe('whole');
    expect(run.report.coverage.lines - run.report.coverage.ran).toBe(2);
  });

  it('puts first the errors that a user would meet', () => {
    const [first, ...others] = run.report.thrown;
    expect(first).toMatchObject({ file: 'app/controllers/buggy.js', line: 1, isLikely: true });
    expect(others).toContainEqual(
      expect.objectContaining({ file: 'app/controllers/buggy.js', line: 2 }),
    );
    expect(others.filter(({ isLikely }) => isLikely)).toEqual([]);
  });

  it('passes a leak in a controller that nothing names', () => {
    expect(run.screen('orphan')).toMatchObject({ status: 'leaked', passed: true, unused: true });
  });
});

it("lets the user's routes win, gives the same report twice, and words it", () => {
  const { statusAndList, lowerCased } = CASES;
  const project = menuApp(
    { statusAndList, lowerCased, neverRun: OTHERS.neverRun },
    {
      ...FILES,
      'anneal.config.js': "module.exports = { routes: { '/c': { json: { state: 'over' } } } };",
    },
  );
  const [first, second] = ['1', '3'].map(
    (workers) => anneal(['leaks', '-n', '2', '-p', 'ios', '--workers', workers], project).stdout,
  );
  expect(second).toBe(first);
  expect(first).toMatch(/\n {2}Reply: GET https:\/\/example.com\/a → \{.*"status":"ok"/);
  expect(first).toMatch(/\nSuspects: .*\n.*lowerCased.*\n {2}app\/controllers\/neverRun.js:3: /);
  expect(first).toMatch(/probably unused.*\n {2}app\/controllers\/orphan.js:2: /);
  expect(first).toContain(
    'Screens checked whole: 3. Checked in part: 2. 2 of 5 subscribing lines ran (40%).\n1 leaked, 3 clean, 1 leaked but probably unused.',
  );
});
