// The leak finder on apps that were not written for it: the samples in the alloy package.
const fs = require('node:fs');
const path = require('node:path');
const { anneal } = require('../../support/cli');
const { repeats } = require('../../support/sweep');

const SAMPLES_DIR = path.join(
  path.dirname(require.resolve('alloy/package.json')),
  'samples',
  'apps',
);
const ALL_SAMPLES = fs
  .readdirSync(SAMPLES_DIR)
  .flatMap((group) =>
    fs.readdirSync(path.join(SAMPLES_DIR, group)).map((name) => `${group}/${name}`),
  );

/** A binding whose controller never calls $.destroy(), on a screen that a logout closes. */
const LEAKS = { 'models/login': ['views/home.xml:4'] };

/** What holds screens that are never closed: bindings, but for an interval and some globals. */
const HOLDERS = {
  'advanced/dynamic_styling': ['views/index.xml:4'],
  'advanced/master_detail': ['controllers/index.js:2'],
  'advanced/momentjs': ['controllers/index.js:37'],
  'advanced/proxy_property_requires': ['views/index.xml:18'],
  'models/binding_bars': [
    'views/ios/index.xml:15',
    'views/ios/index.xml:4',
    'views/ios/index.xml:9',
  ],
  'models/binding_coverflow': ['views/index.xml:6'],
  'models/binding_dashboard': ['views/ios/index.xml:9'],
  'models/binding_dataFunction': ['views/index.xml:14'],
  'models/binding_destroy': ['controllers/index.js:12'],
  'models/binding_listview': ['views/index.xml:19'],
  'models/binding_no_persistence': ['views/index.xml:12', 'views/index.xml:5'],
  'models/binding_scrollableview': ['views/index.xml:3'],
  'models/binding_tableview': ['views/tab_1.xml:8', 'views/tab_2.xml:8'],
  'models/journal': ['controllers/index.js:26', 'views/ios/index.xml:12'],
  'models/sql_idAttribute': ['views/index.xml:4'],
  'models/sql_keywords': ['views/index.xml:4'],
  'models/sql_no_migrations': ['views/index.xml:4'],
  'models/sql_preload': ['views/index.xml:4'],
  'models/sql_queries': ['controllers/index.js:7', 'views/main.xml:3'],
  'ui/navwindow': ['controllers/ios/index.js:1'],
  'widgets/models': ['widgets/alloy.datatable/views/widget.xml:3'],
};

/** Each has one screen, which is held only by a binding, as in models/binding_listview. */
const isRepeat = (name) =>
  /^models\/(binding_(bars|coverflow|dashboard|dataFunction|no_persistence|scrollableview)|sql_(idAttribute|keywords|no_migrations|preload))$/.test(
    name,
  );
const SAMPLES = repeats(
  ALL_SAMPLES,
  ALL_SAMPLES.filter((name) => !isRepeat(name)),
);

const placesOf = (entries) =>
  [...new Set(entries.map(({ file, line }) => `${file}:${line}`))].sort();

const withEveryVerdict = [];

it.each(SAMPLES)(
  '%s',
  (name) => {
    const platform = name.includes('android') ? 'android' : 'ios';
    const args = ['leaks', name, '--json', '--cycles', '3', '--platform', platform];
    const { status, stdout, stderr } = anneal(args, SAMPLES_DIR);
    expect(stderr).toBe('');
    const { screens } = JSON.parse(stdout);
    const errors = screens.filter((screen) => screen.status === 'error');
    if (errors.length === 0) withEveryVerdict.push(name);
    expect(placesOf(errors)).toEqual([]);
    expect(placesOf(screens.flatMap(({ leaks }) => leaks))).toEqual(LEAKS[name] ?? []);
    expect(placesOf(screens.flatMap(({ holders }) => holders))).toEqual(HOLDERS[name] ?? []);
    expect(status).toBe(LEAKS[name] ? 1 : 0);
  },
  300000,
);

it('gave a verdict on every screen in at least 90% of the runs above', () => {
  expect(ALL_SAMPLES).toHaveLength(68);
  expect(withEveryVerdict.length).toBeGreaterThanOrEqual(0.9 * SAMPLES.length);
});
