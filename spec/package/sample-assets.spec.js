// What the SDK asks of a project before it starts the native build.
const fs = require('node:fs');
const path = require('node:path');
const sdk = require('node-titanium-sdk');
const { KIT_DIR } = require('../support/cli');

const RGB = 2;

const tiapp = new sdk.tiappxml(path.join(KIT_DIR, 'tiapp.xml'));

function headerOf(...file) {
  const png = fs.readFileSync(path.join(KIT_DIR, ...file));
  return { width: png.readUInt32BE(16), height: png.readUInt32BE(20), colourType: png[25] };
}

test("the SDK accepts the sample's tiapp.xml", () => {
  const complaints = [];
  const complain = (message) => {
    complaints.push(message);
    throw new Error(message);
  };
  sdk.validateTiappXml({ error: complain, warn: complain }, { get: () => undefined }, tiapp);
  expect(complaints).toEqual([]);
  expect(sdk.validAppId(tiapp.id)).toBe(true);
});

test('iOS gets a full-size icon without transparency, from which the SDK makes the others', () => {
  expect(headerOf('DefaultIcon.png')).toEqual({ width: 1024, height: 1024, colourType: RGB });
});

test('Android gets the icon that tiapp.xml names', () => {
  expect(headerOf('app/assets/android', tiapp.icon)).toMatchObject({ width: 192, height: 192 });
});
