// The specs of controllers use the Alloy that the kit depends on. To try another version, install
// it somewhere and run:
//   ALLOY_DIR=<its folder> npx jest spec/alloy/assumptions spec/alloy/controllers
const fs = require('node:fs');
const path = require('node:path');

/** Makes the Alloy in ALLOY_DIR, if that is set, the project's own. Returns the project. */
function withChosenAlloy(projectDir) {
  const { ALLOY_DIR } = process.env;
  if (ALLOY_DIR) {
    fs.mkdirSync(path.join(projectDir, 'node_modules'));
    fs.symlinkSync(path.resolve(ALLOY_DIR), path.join(projectDir, 'node_modules', 'alloy'));
  }
  return projectDir;
}

module.exports = { withChosenAlloy };
