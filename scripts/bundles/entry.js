// A webpack loader that writes the entry module of a shared bundle, or of lib/index.js.
// Both assign to `exports` themselves, which takes a third of the code that webpack would add.
const path = require('node:path');
const { crossingImports, exportsOf, importsOf, originOf } = require('./imports');
const { SHARED_BUNDLES, SOURCE_DIR, bundleOf } = require('./table');

const importsByBuild = new WeakMap();

const requestFor = (file) => `./${path.relative(SOURCE_DIR, file).split(path.sep).join('/')}`;

/** All that the bundle's front files export, as if another bundle imported it. */
function frontOf(bundle) {
  return (SHARED_BUNDLES[bundle].front ?? []).map((file) => {
    const from = path.join(SOURCE_DIR, file);
    return { from, names: exportsOf(from).map((name) => ({ name })) };
  });
}

function sharedEntry(bundle, imports) {
  const lines = new Set();
  const fileByName = new Map();
  const imported = imports.filter((each) => bundleOf(each.from) === bundle);
  for (const { from, names } of [...imported, ...frontOf(bundle)]) {
    lines.add(`import '${requestFor(from)}';`);
    for (const { name } of names) {
      const other = fileByName.get(name);
      if (!other) {
        fileByName.set(name, from);
        lines.add(`import { ${name} } from '${requestFor(from)}';`);
      } else if (other !== from && originOf(other, name) !== originOf(from, name)) {
        const files = `${requestFor(other)} and ${requestFor(from)}`;
        throw new Error(`${bundle}.js cannot export "${name}" from both ${files}.`);
      }
    }
  }
  lines.add(`Object.assign(exports, { ${[...fileByName.keys()].join(', ')} });`);
  return [...lines].join('\n');
}

/** The code of a function that gives a bundle, such as `core.loadRecords`. */
function loaderOf(bundle) {
  return bundle === 'core' ? '() => core' : `core.load${bundle[0].toUpperCase()}${bundle.slice(1)}`;
}

// Each export of `ti-anneal` is a getter, so a bundle loads when one of its names is first read.
function indexEntry(imports) {
  const exported = importsOf(path.join(SOURCE_DIR, 'index.ts')).flatMap(({ names }) => names);
  const offers = exported.map(({ name, alias }) => {
    const { from } = imports.find(({ names }) => names.some((each) => each.name === name));
    return `offer('${alias}', ${loaderOf(bundleOf(from))}${alias === name ? '' : `, '${name}'`});`;
  });
  return `const core = __non_webpack_require__('./core.js');

function offer(name, load, nameThere = name) {
  const get = () => load()[nameThere];
  const set = (value) => Object.defineProperty(exports, name, { value, writable: true });
  Object.defineProperty(exports, name, { get, set, enumerable: true, configurable: true });
}

Reflect.defineProperty(exports, '__esModule', { value: true });
${offers.join('\n')}

// Node's \`import\` finds the names by reading this file. A minifier drops the function.
function namesForImport() {
${exported.map(({ alias }) => `  exports.${alias} = undefined;`).join('\n')}
}
export {};
`;
}

module.exports = function entry() {
  this.addContextDependency(SOURCE_DIR);
  const build = this._compilation;
  if (!importsByBuild.has(build)) importsByBuild.set(build, crossingImports());
  const { bundle } = this.getOptions();
  const imports = importsByBuild.get(build);
  return bundle === 'index' ? indexEntry(imports) : sharedEntry(bundle, imports);
};
