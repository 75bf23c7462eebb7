// What the kit costs an Alloy app: the code that it loads, and the time that it adds to a screen.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { minify_sync: minify } = require('terser');
const { compileProject } = require('ti-anneal/testing');
const { makeFolder, makeProject, snapshot } = require('../../spec/support/project');
const { JSC, commandFor, engines, hasJsc, median, withSpread } = require('../data/engines');
const { printTable } = require('../table');

const HOST = path.join(__dirname, 'host.js');
const SCREEN_ROUNDS = 7;
const LOAD_ROUNDS = 31;

const ask = (engine, job) => JSON.parse(execFileSync(...commandFor(engine, HOST, job)));

const APP = {
  'app/views/screen.xml': `<Alloy><Window>
    ${'<Label text="Label" onClick="onClick"/>'.repeat(10)}
    <Require id="part1" src="part"/><Require id="part2" src="part"/><Require id="part3" src="part"/>
  </Window></Alloy>`,
  'app/controllers/screen.js': 'function onClick() {}',
  'app/views/part.xml': '<Alloy><View/></Alloy>',
};

const USE_ORDERS = `
  const orders = new Order.Collection([{ placed: '2024-03-05', lines: [{ title: 'Emma' }] }]);
  orders.at(0).lines.at(0).quantity = 2;
  orders.toJSON();`;

const withKit = (moreAttributes) => `
  const kit = require('ti-anneal');
  const Line = kit.attributes({ title: '', quantity: 1 });
  const Order = kit.attributes({ placed: Date, lines: Line.Collection, ${moreAttributes} });
  ${USE_ORDERS}`;

// Each ends with a first use, so that it counts what is loaded on demand.
const STARTS = {
  'install() alone': "require('ti-anneal/alloy').install();",
  'Records, no endpoint': withKit(''),
  'Records with references': withKit("gift: kit.memberOf('lines')"),
  'Records of type-r': `
    const { Record } = require('type-r');
    const Line = Record.extend({ attributes: { title: '', quantity: 1 } });
    const Order = Record.extend({ attributes: { placed: Date, lines: Line.Collection } });
    ${USE_ORDERS}`,
};

/** The app's scripts by path, as the real Alloy compiler and the kit's build step write them. */
async function compileApp() {
  const compiled = await compileProject(makeProject(APP), { deployType: 'production' });
  const files = Object.keys(snapshot(compiled.resourcesDir)).filter((name) => name.endsWith('.js'));
  const read = (name) => fs.readFileSync(path.join(compiled.resourcesDir, name), 'utf8');
  const scripts = Object.fromEntries(files.map((name) => [`/${name}`, read(name)]));
  compiled.dispose();
  return scripts;
}

function saveScripts(scripts) {
  return path.join(makeFolder({ 'scripts.json': JSON.stringify(scripts) }), 'scripts.json');
}

// Rounds alternate between the two, so that a slow spell of the machine falls on both.
function compareScreens(engine, scripts) {
  const times = { stock: [], installed: [] };
  for (let round = 0; round < SCREEN_ROUNDS; round++) {
    for (const name of Object.keys(times)) {
      const installs = name === 'installed';
      const { microseconds, isDisposed } = ask(engine, { task: 'screen', scripts, installs });
      if (isDisposed !== installs)
        throw new Error(`The ${name} screen: disposed is ${isDisposed}.`);
      times[name].push(microseconds);
    }
  }
  const costs = times.installed.map((installed, round) => installed / times.stock[round]);
  const cells = Object.values(times).map((rounds) => median(rounds).toFixed(1));
  return [engine, ...cells, withSpread(costs, 2)];
}

async function screen() {
  const scripts = saveScripts(await compileApp());
  printTable(
    'Opening and closing a screen (microseconds of CPU time; in brackets, the lowest and highest round)',
    ['Engine', 'stock Alloy', 'with install()', 'Cost'],
    engines.map((engine) => compareScreens(engine, scripts)),
  );
}

async function loading() {
  const minified = await compileApp();
  minified['/node_modules/type-r.js'] = fs.readFileSync(require.resolve('type-r'), 'utf8');
  for (const [file, code] of Object.entries(minified))
    if (file.startsWith('/node_modules/')) minified[file] = minify(code, { toplevel: true }).code;
  const scripts = saveScripts(minified);
  const jobs = Object.values(STARTS).map((code) => ({ task: 'load', scripts, code }));
  const rounds = Array.from({ length: hasJsc ? LOAD_ROUNDS : 0 }, () =>
    jobs.map((job) => ask(JSC, job).ms),
  );
  const rows = Object.keys(STARTS).map((name, index) => {
    const { files } = ask('Node', jobs[index]);
    const bytes = Buffer.byteLength(files.map((file) => minified[file]).join(''));
    const ms = median(rounds.map((round) => round[index]));
    const names = files.map((file) => path.basename(file, '.js')).join(', ');
    return [name, names, (bytes / 1000).toFixed(1), ms?.toFixed(2) ?? ''];
  });
  printTable('What an app loads', ['The app uses', 'Files', 'Minified (KB)', 'On jsc (ms)'], rows);
}

module.exports = { loading, screen };
