// The leak finder on apps that were not written for it: the samples in the alloy package.
const fs = require('node:fs');
const path = require('node:path');
const { anneal } = require('../../support/cli');

const SAMPLES_DIR = path.join(
  path.dirname(require.resolve('alloy/package.json')),
  'samples',
  'apps',
);
const SAMPLES = fs
  .readdirSync(SAMPLES_DIR)
  .flatMap((group) =>
    fs.readdirSync(path.join(SAMPLES_DIR, group)).map((name) => `${group}/${name}`),
  );

/** All are bindings whose controller never calls $.destroy(), but for a global in dynamic_styling's alloy.js and an interval in momentjs. */
const LEAKS = {
  'advanced/dynamic_styling': ['alloy.js:41', 'views/index.xml:4'],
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
  'models/binding_listview': ['views/index.xml:19'],
  'models/binding_no_persistence': ['views/index.xml:12', 'views/index.xml:5'],
  'models/binding_scrollableview': ['views/index.xml:3'],
  'models/binding_tableview': ['views/tab_1.xml:8', 'views/tab_2.xml:8'],
  'models/journal': ['views/ios/index.xml:12'],
  'models/login': ['views/home.xml:4'],
  'models/sql_idAttribute': ['views/index.xml:4'],
  'models/sql_keywords': ['views/index.xml:4'],
  'models/sql_no_migrations': ['views/index.xml:4'],
  'models/sql_preload': ['views/index.xml:4'],
  'models/sql_queries': ['views/main.xml:3'],
  'widgets/models': ['widgets/alloy.datatable/views/widget.xml:3'],
};

/** Screens that cannot run as they are, with the line at which each throws. */
const ERRORS = {
  'models/sql_queries': ['controllers/color.js:17'],
};

const placesOf = (entries) =>
  [...new Set(entries.map(({ file, line }) => `${file}:${line}`))].sort();

it('has a verdict on every screen of at least 90% of the 68 samples', () => {
  expect(SAMPLES).toHaveLength(68);
  expect(Object.keys(ERRORS).length).toBeLessThanOrEqual(SAMPLES.length / 10);
});

it.each(SAMPLES)(
  '%s',
  (name) => {
    const platform = name.includes('android') ? 'android' : 'ios';
    const { status, stdout, stderr } = anneal(
      ['leaks', name, '--json', '--cycles', '3', '--platform', platform],
      SAMPLES_DIR,
    );
    expect(stderr).toBe('');
    const { screens } = JSON.parse(stdout);
    expect(placesOf(screens.flatMap(({ leaks }) => leaks))).toEqual(LEAKS[name] ?? []);
    expect(placesOf(screens.filter((screen) => screen.status === 'error'))).toEqual(
      ERRORS[name] ?? [],
    );
    expect(status).toBe(LEAKS[name] ? 1 : ERRORS[name] ? 2 : 0);
  },
  300000,
);
