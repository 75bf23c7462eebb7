// npm run bench [section [workload]]
const { execFileSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');

const { recall } = require('./recall');

const script = (file) => () =>
  execFileSync(process.execPath, [path.join(__dirname, file)], { stdio: 'inherit' });

const SECTIONS = {
  ...require('./data'),
  ...require('./runtime'),
  binding: script('binding.js'),
  storage: script('storage.js'),
  offline: script('offline.js'),
  watcher: script('watcher/index.js'),
  'leak-finder': script('leak-finder.js'),
};

const [section, workload] = process.argv.slice(2);
// It needs an app, so it is not among those that run without a name.
if (section === 'recall') return recall(...process.argv.slice(3));
if (section && !Object.keys(SECTIONS).includes(section)) {
  console.error(
    `There is no section "${section}". Choose one of: ${Object.keys(SECTIONS).join(', ')}, recall.`,
  );
  process.exit(2);
}
console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}\n`);
async function main() {
  for (const name of section ? [section] : Object.keys(SECTIONS)) await SECTIONS[name](workload);
}

main();
