// LiveView's real server on loopback, and its real client on the headless Titanium.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const { anneal } = require('../support/cli');
const { makeProject, writeFiles } = require('../support/project');
const { withBuiltApp } = require('./built-app');
const { ALLOY, installOffline, pack } = require('./support');
const { installTitanium, toolchain } = require('./titanium');

jest.setTimeout(600000);

const controller = (text) => `const { word } = require('words');
  const text: string = '${text} ' + word;
  $.label.text = text;
  Alloy.Globals.index = $;
  $.index.open();`;

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a process. Its `said(pattern)` looks at what it has printed since `forget()`. */
function start([command, ...args], options) {
  const child = spawn(command, args, options);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  const said = (pattern) => pattern.test(output);
  async function until(pattern) {
    for (let waited = 0; !said(pattern); waited += 50) {
      if (child.exitCode !== null || waited > 120000) throw new Error(`No ${pattern} in ${output}`);
      await delay(50);
    }
  }
  function forget() {
    output = '';
  }
  async function stop() {
    if (child.kill()) await once(child, 'exit');
  }
  return { said, until, forget, stop };
}

/** The client waits for each reply in a busy loop, so its requests have to be synchronous. */
function getSync(url, platform) {
  const script = `const [, url, platform] = process.argv;
    require('http').get(url, { headers: { 'x-platform': platform }, agent: false }, async (reply) => {
      const body = Buffer.concat(await reply.toArray()).toString();
      console.log(JSON.stringify([reply.statusCode, body]));
    });`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script, url, platform]));
}

/** The client, with a synchronous HTTP client and no socket for reload signals. */
function clientCode(port) {
  const client = fs.readFileSync(path.join(toolchain(), 'liveview/build/liveview.js'), 'utf8');
  return `(function (Ti, require) {
    ${client.replaceAll('FSERVER_HOST', '127.0.0.1').replaceAll('FSERVER_PORT', port)}
  })({
    App: Ti.App, Filesystem: Ti.Filesystem, Locale: Ti.Locale, Platform: Ti.Platform,
    Network: {
      Socket: { createTCP: () => ({ connect() {} }) },
      createHTTPClient: () => ({
        open(method, url) { this.url = url; },
        setRequestHeader(name, platform) { this.platform = platform; },
        send() {
          [this.status, this.responseText] = getSync(this.url, this.platform);
          this.readyState = 4;
        },
      }),
    },
  }, require);`;
}

let titanium, dir, port, server;

/** Starts the built app through LiveView's client, as a reload does. */
function reload(use) {
  async function throughClient(app) {
    app.global.getSync = getSync;
    app.evaluate(clientCode(port));
    await app.wait(100);
    expect(app.logs.filter(({ level }) => level === 'error')).toEqual([]);
    await use(app, app.global.Alloy.Globals.index);
  }
  return withBuiltApp(dir, 'ios', throughClient, { startScript: '' });
}

/** By default, it waits until the server has told its clients to reload for a file in app/. */
async function save(files, outcome = /FILE:.*[\\/]app[\\/]/) {
  server.forget();
  // The server does not say when its watcher is ready, and misses a save until then.
  for (let tries = 0; tries < 20 && !server.said(/recompile initiated/); tries++) {
    writeFiles(dir, files);
    await delay(2000);
  }
  await server.until(outcome);
}

async function expectWorkingKit(app, $) {
  const calls = [];
  $.listenTo(app.Ti.App, 'ping', () => calls.push('ping'));
  await app.emit(app.Ti.App, 'ping');
  $.index.close();
  await app.wait(2000);
  await app.emit(app.Ti.App, 'ping');
  expect(calls).toEqual(['ping']);
  // Parts of the runtime load on first use, long after LiveView compiled the file that asks.
  const { Record, Messenger } = app.global.Alloy.Globals.kit;
  expect(new Record()).toBeInstanceOf(Messenger);
}

beforeAll(async () => {
  titanium = installTitanium();
  dir = makeProject({
    'app/alloy.js': "Alloy.Globals.kit = require('ti-anneal');",
    'app/views/index.xml': '<Alloy><Window><Label id="label"/></Window></Alloy>',
    'app/controllers/index.ts': controller('first'),
    'app/lib/words.ts': "export const word: string = 'apple';",
    'app/styles/app.tss': '',
  });
  execFileSync(process.execPath, [ALLOY, 'install', 'plugin'], { cwd: dir });
  fs.rmSync(path.join(dir, 'app', 'controllers', 'index.js'));
  expect(anneal(['init'], dir, installOffline(pack(), dir)).status).toBe(0);
  port = await freePort();
});

describe('under titanium build --liveview', () => {
  beforeAll(async () => {
    const ports = ['--liveview-fport', port, '--liveview-eport', await freePort()];
    const args = ['build', '--platform', 'ios', '--no-prompt', '--liveview', ...ports];
    server = start([...titanium.command, ...args], { cwd: dir, env: titanium.env });
    await server.until(/File Server Started/);
  });

  afterAll(() => server.stop());

  test('install() works after a save, though Alloy has deleted the runtime', async () => {
    await save({ 'app/controllers/index.ts': controller('second') });
    expect(fs.existsSync(path.join(dir, 'Resources', 'node_modules'))).toBe(false);
    await reload(async (app, $) => {
      expect(app.texts()).toEqual(['second apple']);
      await expectWorkingKit(app, $);
    });
  });

  test('a mistake in TypeScript is shown with its line, and the next save is served', async () => {
    await save({ 'app/lib/words.ts': '\nexport const word: = 1;' }, /app\/lib\/words\.ts:2:20: /);
    await save({ 'app/lib/words.ts': "export const word: string = 'pear';" });
    await reload((app) => expect(app.texts()).toEqual(['second pear']));
  });

  test('TypeScript survives a save that has everything compiled again', async () => {
    await save({ 'app/styles/app.tss': '"Label": { color: "red" }' });
    await reload((app, $) => {
      expect($.label.color).toBe('red');
      expect(app.texts()).toEqual(['second pear']);
    });
  });
});

describe('with a server that is started by itself, as the manual says', () => {
  beforeAll(async () => {
    const script = path.join(toolchain(), 'liveview', 'bin', 'liveview-server');
    const ports = ['--liveview-fport', port, '--liveview-eport', await freePort()];
    const args = ['start', '--platform', 'ios', '--liveview-ip', '127.0.0.1', ...ports];
    const env = { ...titanium.env, NODE_OPTIONS: '--require ./build/anneal/preload.cjs' };
    server = start([process.execPath, script, ...args], { cwd: dir, env });
    await server.until(/File Server Started/);
  });

  afterAll(() => server.stop());

  test('both survive a save', async () => {
    // Such a server does not turn ES modules into CommonJS.
    await save({ 'app/lib/words.ts': "exports.word = 'plum' as string;" });
    await reload(async (app, $) => {
      expect(app.texts()).toEqual(['second plum']);
      await expectWorkingKit(app, $);
    });
  });

  test('the control: without the copy in build/node_modules, install() does nothing', async () => {
    fs.rmSync(path.join(dir, 'build', 'node_modules'), { recursive: true });
    await reload((app, $) => expect($.keepAlive).toBeUndefined());
  });
});
