// Runs `anneal leaks` on generated apps, in which every fifth screen leaks behind a button, and
// reports time and peak memory. Each size is run plain, and behind a login with a server whose
// replies have to be learnt. `node bench/leak-finder.js 20,200` takes other sizes.
const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { json } = require('node:stream/consumers');
const { promisify } = require('node:util');
const { makeProject } = require('../spec/support/project');
const { printTable } = require('./table');

const CLI = path.join(__dirname, '..', 'lib', 'cli.js');
const SIZES = process.argv[2] ? process.argv[2].split(',').map(Number) : [8, 75];
const LEAK_EVERY = 5;
const SAMPLE_INTERVAL = 250;

const SCREENS_PER_MENU = 14;

const VIEW = `<Alloy>
  <Window id="win">
    <Require src="header"/>
    <TextField id="search" onChange="filter"/>
    <Switch value="false" onChange="filter"/>
    <TableView dataCollection="books" onClick="ask">
      <TableViewRow><Label text="{title}"/></TableViewRow>
    </TableView>
    <Button title="Follow" onClick="follow"/>
    <Button title="Close" onClick="close"/>
  </Window>
</Alloy>`;

/** Its leak shows only after a tap on Follow. */
const controller = (leaks) => `function filter() { $.win.title = $.search.value; }
function close() { $.win.close(); }
function ask() {
  const dialog = Ti.UI.createAlertDialog({ buttonNames: ['Cancel', 'OK'], cancel: 0 });
  dialog.addEventListener('click', filter);
  dialog.show();
}
function follow() {
  Ti.App.removeEventListener('resumed', filter);
  Ti.App.addEventListener('resumed', filter);
}
$.win.addEventListener('close', () => {
  $.destroy();
  ${leaks ? '' : "Ti.App.removeEventListener('resumed', filter);"}
});
Alloy.Collections.books.trigger('change');
`;

const menuOf = (names) => `<Window><TableView onClick="show">
  ${names.map((name) => `<TableViewRow title="${name}"/>`).join('')}
</TableView></Window>`;

const SHOW = `function show({ row }) {
  Alloy.Globals.nav.openWindow(Alloy.createController(row.title).getView());
}`;

const API = `exports.call = (method, onReply) => {
  const client = Ti.Network.createHTTPClient({
    onload() {
      const reply = JSON.parse(this.responseText);
      if (reply.status === 'ok') onReply(reply.result);
    },
  });
  client.open('POST', 'https://example.com/api');
  client.send({ method });
};`;

const LOGIN = {
  'app/lib/api.js': API,
  'app/views/index.xml':
    '<Alloy><Window id="win"><TextField id="email"/><Button title="Sign in" onClick="signIn"/></Window></Alloy>',
  'app/controllers/index.js': `function signIn() {
  if ($.email.value) require('/api').call('login', ({ token, user }) => {
    if (!token || user.role !== 'member') return;
    Alloy.createController('home');
    $.win.close();
  });
}
$.win.open();`,
};

/** Each screen has a call of its own, and its Follow button works only after the reply. */
const behindAServer = (name, code) => `let mayFollow = false;
require('/api').call('${name}.show', ({ rows }) => {
  if (rows.some((row) => row.state === 'live')) mayFollow = true;
});
${code.replace('function follow() {', '$&\n  if (!mayFollow) return;')}`;

/** `size` screens, and perhaps a login: the first lists menus, and each menu lists screens. */
function appOf(size, hasLogin) {
  const files = {
    'app/alloy.js':
      "Alloy.Collections.books = new Backbone.Collection(_.range(20).map((id) => ({ id, title: 'Book ' + id })));",
    'app/views/header.xml': '<Alloy><View><ImageView/><Label text="Books"/></View></Alloy>',
  };
  const menus = new Map();
  let leaking = 0;
  for (let number = 1; number < size; number++) {
    if (number % (SCREENS_PER_MENU + 1) === 1) {
      menus.set(`menu${number}`, []);
      continue;
    }
    const leaks = number % LEAK_EVERY === 2;
    leaking += Number(leaks);
    [...menus.values()].at(-1).push(`screen${number}`);
    files[`app/views/screen${number}.xml`] = VIEW;
    const code = controller(leaks);
    files[`app/controllers/screen${number}.js`] = hasLogin
      ? behindAServer(`screen${number}`, code)
      : code;
  }
  for (const [menu, screens] of menus) {
    files[`app/views/${menu}.xml`] = `<Alloy>${menuOf(screens)}</Alloy>`;
    files[`app/controllers/${menu}.js`] = SHOW;
  }
  const nav = `<NavigationWindow id="nav">${menuOf([...menus.keys()])}</NavigationWindow>`;
  const first = hasLogin ? 'home' : 'index';
  files[`app/views/${first}.xml`] = `<Alloy>${nav}</Alloy>`;
  files[`app/controllers/${first}.js`] = `${SHOW}\nAlloy.Globals.nav = $.nav;\n$.nav.open();`;
  return { project: makeProject({ ...files, ...(hasLogin && LOGIN) }), leaking };
}

/** The resident kilobytes of a process and all below it. */
async function memoryOf(root) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const processes = stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const total = (id) =>
    processes.reduce(
      (sum, [pid, parent, rss]) => sum + (pid === id ? rss : parent === id ? total(pid) : 0),
      0,
    );
  return total(root);
}

async function measure(size, hasLogin) {
  const { project, leaking } = appOf(size, hasLogin);
  const start = performance.now();
  const child = spawn(process.execPath, [CLI, 'leaks', project, '--json', '--platform', 'ios'], {
    env: { ...process.env, ANNEAL_CACHE: 'off' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let peak = 0;
  const sampler = setInterval(async () => {
    const memory = await memoryOf(child.pid);
    peak = Math.max(peak, memory);
  }, SAMPLE_INTERVAL);
  const [{ screens }] = await Promise.all([json(child.stdout), once(child, 'close')]).finally(() =>
    clearInterval(sampler),
  );
  const seconds = (performance.now() - start) / 1000;
  if (screens.some(({ reached }) => reached !== 'exploring'))
    throw new Error('A screen was not reached.');
  const [leaked, clean] = ['leaked', 'clean'].map(
    (status) => screens.filter((screen) => screen.status === status).length,
  );
  if (leaked !== leaking || leaked + clean !== size + Number(hasLogin))
    throw new Error(`Of ${size} screens, ${leaked} leaked and ${clean} were clean.`);
  return { size, hasLogin, leaked, seconds, peak };
}

async function main() {
  const results = [];
  for (const hasLogin of [false, true])
    for (const size of SIZES) results.push(await measure(size, hasLogin));
  printTable(
    'anneal leaks: one platform, explored, 10 visits to each screen, compilation included. Memory is the peak of all its processes together.',
    ['Screens', 'Login', 'Leaking', 'Seconds', 'Relative time', 'Peak MB'],
    results.map(({ size, hasLogin, leaked, seconds, peak }) => [
      size,
      hasLogin ? 'yes' : 'no',
      leaked,
      seconds.toFixed(1),
      (seconds / results.find((each) => each.hasLogin === hasLogin).seconds).toFixed(1),
      Math.round(peak / 1024),
    ]),
  );
}

main();
