// Drives an app that calls `watch`. Nothing here forces a garbage collection.
const fs = require('node:fs');
const path = require('node:path');
const { launch } = require('ti-anneal/testing');

/** What the tests put into alloy.js. A test may leave more options in Ti.App.Properties. */
const WATCH = `if (!ENV_PRODUCTION) {
  Alloy.Globals.reports = [];
  Alloy.Globals.watcher = require('ti-anneal/probe').watch({
    onLeak: (leak) => Alloy.Globals.reports.push(leak),
    ...Ti.App.Properties.getObject('watch'),
  });
}`;

/** The grace time, and more than the collections take. */
const UNTIL_VERDICT = 20000;

function addWatcher(project) {
  fs.appendFileSync(path.join(project, 'app/alloy.js'), `\n${WATCH}\n`);
  return project;
}

/** A copy in this realm, which `toEqual` needs. */
const plain = (value) => JSON.parse(JSON.stringify(value));

async function launchWatched(compiled, options) {
  const app = await launch(compiled, { traceLeaks: false, ...options });
  const { Globals } = app.global.Alloy;
  return Object.assign(app, {
    watcher: Globals.watcher,
    leaks: () => plain(Globals.watcher.leaks()),
    reports: () => plain(Globals.reports),
    warnings: () => app.logs.filter(({ level }) => level === 'warn').map(({ message }) => message),
    async visit(name, times = 1) {
      for (let visit = 0; visit < times; visit++) await (await app.open(name)).close();
    },
    /** The user puts the phone down. */
    rest: () => app.wait(UNTIL_VERDICT),
  });
}

module.exports = { WATCH, addWatcher, launchWatched, plain };
