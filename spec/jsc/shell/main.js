// The script that jsc runs: a CommonJS loader, which loads one spec and prints its results as the
// last line.
/* global print, quit, read */
const { root, spec } = JSON.parse(globalThis.arguments[0]);
const modules = new Map();

function tryRead(file) {
  try {
    return read(file);
  } catch {
    return undefined;
  }
}

function normalize(path) {
  const steps = [];
  for (const step of path.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

function resolve(request, folder) {
  const kit = /^ti-anneal(?:\/(.+))?$/.exec(request);
  let base = `${root}/node_modules/${request}`;
  if (kit) base = `${root}/lib/${kit[1] ?? 'index'}`;
  else if (request.startsWith('.')) base = `${folder}/${request}`;
  else if (request.startsWith('/')) base = request;
  const { main = 'index' } = JSON.parse(tryRead(`${base}/package.json`) ?? '{}');
  const file = [base, `${base}.js`, `${base}/${main}`, `${base}/${main}.js`]
    .map(normalize)
    .find((each) => tryRead(each) !== undefined);
  if (!file)
    throw new Error(
      `Cannot find module "${request}" from ${folder}. A portable spec cannot use Node's built-in modules.`,
    );
  return file;
}

function load(file) {
  if (!modules.has(file)) {
    const module = { exports: file.endsWith('.json') ? JSON.parse(read(file)) : {} };
    const folder = file.slice(0, file.lastIndexOf('/'));
    modules.set(file, module);
    if (!file.endsWith('.json')) {
      const body = new Function('module', 'exports', 'require', read(file));
      body.call(module.exports, module, module.exports, (request) =>
        load(resolve(request, folder)),
      );
    }
  }
  return modules.get(file).exports;
}

const shell = (name) => load(`${root}/spec/jsc/shell/${name}.js`);
const { run, ...suiteGlobals } = shell('suite');
Object.assign(globalThis, shell('host'), suiteGlobals, {
  expect: shell('expect'),
  jest: shell('jest'),
  global: globalThis,
});

run(() => load(spec)).then((results) => {
  print(JSON.stringify(results));
  quit();
});
