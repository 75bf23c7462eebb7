describe.each([
  ['1.1.2', 'ios'],
  ['1.3.3', 'android'],
  ['1.4.0', 'android'],
])('definition() with Backbone %s on %s', require('./suite'));
