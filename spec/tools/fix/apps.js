// Small apps for `anneal fix`. Their index has a button for each screen.
const { execFileSync } = require('node:child_process');
const { anneal } = require('../../support/cli');
const { makeProject } = require('../../support/project');

const WINDOW = '<Alloy><Window id="win" modal="true"><Label id="label"/></Window></Alloy>';

/**
 * `screens` gives each controller's code, or `{ code, view, open }`. `open` is what its button
 * runs. `options.index` has more `view` and `code` for the main window.
 */
function appWith(screens, files = {}, { index: more, ...options } = {}) {
  const all = {};
  let buttons = more?.view ?? '';
  let index = more?.code ?? '';
  for (const [name, screen] of Object.entries(screens)) {
    const { code = screen, view = WINDOW, open } = screen;
    all[`app/views/${name}.xml`] = view;
    all[`app/controllers/${name}.js`] = `${code}\n`;
    buttons += `<Button id="${name}" title="${name}"/>`;
    const opening = open ?? `Alloy.createController('${name}').getView().open();`;
    index += `$.${name}.addEventListener('click', () => {\n  ${opening}\n});\n`;
  }
  all['app/views/index.xml'] =
    `<Alloy><Window id="main"><Label id="status"/>${buttons}</Window></Alloy>`;
  all['app/controllers/index.js'] = `${index}$.main.open();\n`;
  return makeProject({ ...all, ...files }, options);
}

/** The same for groups of `{ screens, files, index }`. Each may have a part of alloy.js. */
function appOf(groups, options) {
  const merged = (part) => Object.assign({}, ...groups.map((group) => group[part]));
  const start = groups.flatMap(({ files }) => files?.['app/alloy.js'] ?? []).join('\n');
  const files = { ...merged('files'), 'app/alloy.js': start };
  return appWith(merged('screens'), files, { ...options, index: merged('index') });
}

/** Jest gives each core a spec file already, so more workers would only add their starts. */
const QUICKLY = ['--cycles', '3', '--workers', '1'];

/** Runs the command, on iOS unless the flags say otherwise, and gives its status with what it printed as JSON. */
function fix(dir, ...flags) {
  const platform = flags.includes('--platform') ? [] : ['--platform', 'ios'];
  const args = ['fix', '--json', ...QUICKLY, ...platform, ...flags];
  const { status, stdout, stderr } = anneal(args, dir);
  if (!stdout) throw new Error(stderr);
  return { status, ...JSON.parse(stdout) };
}

function applyDiff(dir, diff) {
  execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd: dir, input: diff });
}

const leakingIn = ({ screens }) =>
  screens
    .filter(({ status }) => status === 'leaked')
    .map(({ controller }) => controller)
    .sort();

const filesOf = (entries) => entries.map(({ file }) => file).sort();

module.exports = { QUICKLY, appOf, applyDiff, appWith, filesOf, fix, leakingIn };
