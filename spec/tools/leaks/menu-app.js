// An app whose index has a button for each of its screens, so that many cases share one run.
const { makeProject } = require('../../support/project');
const { placeOfMark, windowWith } = require('./support');

const SHOW = 'const show = () => $.label.show();';

/** A modal window, which a user can leave on both platforms. */
const modalWith = (...titles) => windowWith(...titles).replace('<Window', '<Window modal="true"');

/** Gives the reply to `onload` as parsed JSON. */
const API = `exports.get = (path, onload, onerror, body) => {
  const client = Ti.Network.createHTTPClient({ onload() { onload(JSON.parse(this.responseText)); }, onerror });
  client.open(body ? 'POST' : 'GET', 'https://example.com' + path);
  client.send(body);
};`;

/**
 * `screens` has, for each name, a `code` and perhaps a `view`. With `isHidden` the index names the
 * screen only in code that never runs.
 */
function menuApp(screens, files = {}) {
  const entries = Object.entries(screens);
  const listed = entries.filter(([, { isHidden }]) => !isHidden).map(([name]) => name);
  const openers = entries.map(
    ([name, { opener = `Alloy.createController('${name}').getView().open();` }]) =>
      `function ${name.toLowerCase()}() { ${opener} }`,
  );
  const own = entries.flatMap(([name, { code, view = modalWith() }]) => [
    [`app/views/${name}.xml`, view],
    [`app/controllers/${name}.js`, code],
  ]);
  return makeProject({
    'app/lib/api.js': API,
    'app/views/index.xml': windowWith(...listed),
    'app/controllers/index.js': `${openers.join('\n')}\n$.win.open();`,
    ...Object.fromEntries(own),
    ...files,
  });
}

/** Each case with a `cleanUp` gets a twin, `<name>Twin`, which has that code too. */
function withTwins(cases) {
  const all = Object.entries(cases).flatMap(([name, each]) => {
    const twin = {
      ...each,
      code: `${each.code}\n${each.cleanUp}`,
      opener: each.opener?.replaceAll(`'${name}'`, `'${name}Twin'`),
    };
    return each.cleanUp
      ? [
          [name, each],
          [`${name}Twin`, twin],
        ]
      : [[name, each]];
  });
  return Object.fromEntries(all);
}

const markIn = (name, { code }) => placeOfMark({ [`app/controllers/${name}.js`]: code });

module.exports = { API, markIn, menuApp, modalWith, SHOW, withTwins };
