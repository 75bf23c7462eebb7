// Answers requests in the jsc shell, which has no `require` of its own.
/* global $vm, print, read, readline */
const job = JSON.parse(globalThis.arguments[0]);
const modules = new Map();
const now = () => $vm.currentCPUTime() * 1000;

function loadFile(file) {
  if (!modules.has(file)) {
    const module = { exports: {} };
    const folder = file.slice(0, file.lastIndexOf('/'));
    const localRequire = (name) =>
      loadFile(
        name.startsWith('./')
          ? `${folder}/${name.slice(2).replace(/\.js$/, '')}.js`
          : job.files[name],
      );
    modules.set(file, module);
    new Function('module', 'exports', 'require', read(file))(module, module.exports, localRequire);
  }
  return modules.get(file).exports;
}

const load = (name) => loadFile(job.files[name]);
const answer = load('measure')(job, { load, now });

for (let line = readline(); line; line = readline()) print(answer(line));
