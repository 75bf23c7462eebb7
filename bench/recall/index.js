// npm run bench recall -- <project> [options of anneal leaks]
//
// How many leaks does the finder miss? This blanks an app's own clean-up calls in a copy, and
// counts how many of the lines that they undid are then reported.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { blank, findCleanUps } = require('./clean-ups');
const { outcomeOf } = require('./outcomes');

const CLI = path.join(__dirname, '..', '..', 'lib', 'cli.js');
const NOT_COPIED = ['.git', 'build', 'node_modules'];

function copyOf(project) {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-recall-'));
  const filter = (file) => !NOT_COPIED.includes(path.relative(project, file));
  fs.cpSync(project, copy, { recursive: true, filter });
  const packages = path.join(project, 'node_modules');
  if (fs.existsSync(packages))
    fs.symlinkSync(packages, path.join(copy, 'node_modules'), 'junction');
  return copy;
}

function reportOn(project, flags) {
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [CLI, 'leaks', project, '--json', ...flags],
    options,
  );
  if (!stdout) throw new Error(`There is no report: ${stderr}`);
  return JSON.parse(stdout);
}

/** One result for each leak. Several calls may undo the same line, and all of those are blanked. */
function measure(project, flags = []) {
  const cleanUps = findCleanUps(project);
  if (cleanUps.length === 0) return [];
  const copy = copyOf(project);
  try {
    blank(copy, cleanUps);
    const report = reportOn(copy, flags);
    const byLeak = new Map(cleanUps.map((cleanUp) => [JSON.stringify(cleanUp.leaks), cleanUp]));
    return [...byLeak.values()].map((cleanUp) => ({
      ...cleanUp,
      outcome: outcomeOf(cleanUp, report),
    }));
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

function recall(folder, ...flags) {
  // npm runs scripts in the kit's folder, and says in INIT_CWD where it was called.
  const project = folder && path.resolve(process.env.INIT_CWD ?? '.', folder);
  if (!project || !fs.statSync(project, { throwIfNoEntry: false })?.isDirectory()) {
    console.error('Name the folder of an app: npm run bench recall -- <project>');
    process.exit(2);
  }
  const results = measure(project, flags);
  const misses = results.filter(({ outcome }) => outcome !== 'found');
  for (const {
    file,
    line,
    leaks: [leak],
    outcome,
  } of misses)
    console.log(
      `Missed ${leak.file}${leak.line ? `:${leak.line}` : ''} (undone at ${path.basename(file)}:${line}): ${outcome}`,
    );
  const found = results.length - misses.length;
  console.log(
    results.length > 0
      ? `Recall: ${found} of ${results.length} (${Math.round((found / results.length) * 100)}%)`
      : 'The app has no clean-up call of a kind that this benchmark blanks.',
  );
}

module.exports = { measure, recall };
