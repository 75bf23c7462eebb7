// Plans repairs for a few files, without running anything. The line that leaks says `LEAK`.
const { parseModern } = require('../../../src/tools/build/lower');
const { openProject } = require('../../../src/tools/build/project');
const { parseXml } = require('../../../src/tools/build/xml');
const { NO_FACTS } = require('../../../src/tools/fix/proof/protocol');
const { splicesOf } = require('../../../src/tools/fix/repairs/clean-ups');
const { planRepairs } = require('../../../src/tools/fix/repairs/plan');
const { onScreens, situationOf } = require('../../../src/tools/fix/situation');
const { AppSource } = require('../../../src/tools/fix/source/app-source');
const { applySplices } = require('../../../src/tools/fix/source/splices');
const { makeClassicProject, makeProject } = require('../../support/project');

const SCRIPT = 'app/controllers/screen.js';
const MARK = / \/\/ LEAK (\w+)(?: (.*))?/;

/** A mark is `// LEAK kind`, or `// LEAK kind held` for what the line's variable holds. */
function leaksIn(files) {
  return Object.entries(files).flatMap(([file, text]) =>
    text.split('\n').flatMap((code, index) => {
      const [, kind, held] = MARK.exec(code) ?? [];
      return kind ? { file, line: index + 1, kind, holder: '', path: ['', held], stack: [] } : [];
    }),
  );
}

/**
 * Gives the files that the best repairs change, or the reason why one leak has none. `leak` has
 * more fields for each leak, and `screens` are those on which they showed.
 */
function repairFiles(marked, { kit, facts, leak: more, screens, mayBeAndroid = false } = {}) {
  const files = Object.fromEntries(
    Object.entries(marked).map(([file, text]) => [file, text.replace(new RegExp(MARK, 'g'), '')]),
  );
  const isClassic = Object.keys(files).some((file) => file.startsWith('Resources/'));
  const dir = isClassic
    ? makeClassicProject(files)
    : makeProject({ 'app/views/screen.xml': '<Alloy><Window id="win"/></Alloy>', ...files });
  const app = new AppSource(openProject(dir));
  const leaks = leaksIn(marked).map((leak) => ({ ...leak, ...more }));
  const general = { ...situationOf(app, { ...NO_FACTS, ...facts }, leaks), ...(kit && { kit }) };
  const situation = screens ? onScreens(general, screens) : general;
  const plans = leaks.map((leak) => planRepairs([leak], situation));
  const refusal = plans.find((plan) => plan instanceof Error);
  if (refusal) return { reason: refusal.message, id: refusal.id };

  const splices = splicesOf(
    plans.flatMap(([best]) => best.edits),
    mayBeAndroid,
    app.hasDrawer,
  );
  const edited = {};
  for (const { file } of splices) {
    const own = splices.filter((splice) => splice.file === file);
    edited[file] = applySplices(app.text(file), own).text;
    // The repaired text has to parse.
    if (file.endsWith('.xml')) expect(parseXml(edited[file]).problem).toBeUndefined();
    else parseModern(edited[file], file);
  }
  return edited;
}

/** The same for one controller that has a window. */
function repair(code, options) {
  const result = repairFiles({ [SCRIPT]: code }, options);
  return result.reason ?? result[SCRIPT];
}

module.exports = { repair, repairFiles };
