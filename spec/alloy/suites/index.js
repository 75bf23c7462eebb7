const { describeClosing } = require('./closing');
const { describeCore } = require('./core');
const { describeFieldReports } = require('./field-reports');
const { describeHeap } = require('./heap');
const { describeNavigation } = require('./navigation');
const { describeOwnership } = require('./ownership');

function describeEverything(start, target) {
  for (const suite of [
    describeCore,
    describeClosing,
    describeOwnership,
    describeNavigation,
    describeFieldReports,
    describeHeap,
  ]) {
    suite(start, target);
  }
}

module.exports = { describeCore, describeEverything };
