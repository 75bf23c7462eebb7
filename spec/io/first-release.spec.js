// The fixture is what the first release stored, and what it read back from there. Never change it.
const { properties, read, sql } = require('./fixtures/first-release.json');
const { execute, fetchAll, logCodes, phone, PLATFORMS } = require('./support/devices');
const { classesOf } = require('./support/first-release');

describe.each(PLATFORMS)('data of the first release, on %s', (platform) => {
  test.each(['sqliteIO', 'propertiesIO'])(
    'opens whole with %s, and a save keeps it',
    async (name) => {
      const kit = await phone(platform);
      const codes = logCodes(kit);
      for (const statement of sql) execute(kit.app, statement);
      for (const [key, text] of Object.entries(properties))
        kit.app.Ti.App.Properties.setObject(key, JSON.parse(text));

      for (const [storage, Model] of Object.entries(classesOf(kit))) {
        Model.endpoint = kit[name](storage);
        const texts = async () => [...(await fetchAll(Model))].map((each) => JSON.stringify(each));
        expect(await texts()).toEqual(read[name][storage]);
        for (const record of await fetchAll(Model)) await record.save();
        expect(await texts()).toEqual(read[name][storage]);
      }
      expect(codes).toEqual([]);
    },
  );
});
