// Alloy generates one form of binding for 0.9.2 and another for all later versions, the rest of
// which are in definition.slow.js.
describe.each([
  ['0.9.2', 'android'],
  ['1.6.0', 'ios'],
])('definition() with Backbone %s on %s', require('./suite'));
