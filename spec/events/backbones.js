const fs = require('node:fs');
const path = require('node:path');
const underscore = require('underscore');

const folder = path.join(
  path.dirname(require.resolve('alloy/package.json')),
  'Alloy/lib/alloy/backbone',
);

function load(version) {
  const exports = {};
  const source = fs.readFileSync(path.join(folder, version, 'backbone.js'), 'utf8');
  const localRequire = (name) => (name === '/alloy/underscore' ? underscore : undefined);
  new Function('exports', 'require', 'self', 'global', source).call(
    {},
    exports,
    localRequire,
    undefined,
    Object.defineProperty({}, 'global', {
      get() {
        return this;
      },
    }),
  );
  return exports;
}

/** `[version, Backbone]` for each Backbone that Alloy ships. */
module.exports = fs.readdirSync(folder).map((version) => [version, load(version)]);
