const { describeClosing } = require('./closing');
const { describeCore } = require('./core');
const { describeFieldReports } = require('./field-reports');
const { describeHeap } = require('./heap');
const { describeNavigation } = require('./navigation');
const { describeOwnership } = require('./ownership');

function describeBehaviour(start, target) {
  for (const suite of [
    describeCore,
    describeClosing,
    describeOwnership,
    describeNavigation,
    describeFieldReports,
  ]) {
    suite(start, target);
  }
}

module.exports = { describeBehaviour, describeHeap };
