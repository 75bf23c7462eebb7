// Which constants, members and events exist, and which can be changed.
/* global Ti */
const { types } = require('../../../src/tools/headless/proxy/titanium-api.json');
const { inBothModes } = require('./modes');

inBothModes("today's API", (mode) => {
  const { either } = mode;
  const typeOf = (code) => mode.app.evaluate(`typeof ${code}`);

  test.each([
    ['Ti.UI.NO_SUCH_THING', 'undefined'],
    ['Ti.UI.KEYBOARD_EMAIL', 'undefined'],
    ['Ti.UI.BUTTON_STYLE_FILLED', 'number'],
    ['Ti.UI.AUTOFILL_TYPE_EMAIL', 'string'],
    ['Ti.UI.TEXT_ALIGNMENT_CENTER', either('number', 'string')],
    ['Ti.UI.createWindow().hideNavBar', either('function', 'undefined')],
    ['Ti.UI.createWindow().addSharedElement', either('undefined', 'function')],
    ['Ti.UI.createNotification', either('undefined', 'function')],
    ['Ti.UI.iPhone.TableViewStyle', 'object'],
    ['Ti.UI.iOS', either('object', 'undefined')],
    ['Ti.WatchSession', either('object', 'undefined')],
    ['Ti.UI.createView().startLayout', 'undefined'],
    ['Ti.include', 'undefined'],
    ['Ti.App.Android?.R.drawable.icon', either('undefined', 'function')],
  ])('typeof %s is %s', (code, expected) => expect(typeOf(code)).toBe(expected));

  test('a type that is newer than SDK 9 is no stand-in', () => {
    const create = either('Ti.UI.iOS.createButtonConfiguration', 'Ti.UI.Android.createSnackbar');
    expect(typeOf(`${create}().noSuchMember`)).toBe('undefined');
    expect(mode.app.standIns).toEqual([]);
  });

  test('the constants of a module all differ', () => {
    const names = types['Ti.Geolocation'].constants.split(' ').map((word) => word.split(':')[0]);
    const values = names.map((name) => mode.Ti.Geolocation[name]).filter(Boolean);
    expect(values.length).toBeGreaterThan(20);
    expect(new Set(values).size).toBe(values.length);
  });

  test.each(['Ti.App.id', 'Ti.version', 'Ti.UI.FILL', 'Ti.UI.PORTRAIT', 'Ti.Platform.osname'])(
    'a write to %s has no effect',
    (path) => {
      const before = mode.app.evaluate(path);
      expect(mode.app.evaluate(`${path} = 'other'; ${path}`)).toBe(before);
    },
  );

  test('a test may take the phone offline, and the app may not', async () => {
    mode.app.evaluate('setTimeout(() => (Ti.Network.online = false))');
    await mode.app.settle();
    expect(mode.Ti.Network.online).toBe(true);
    mode.Ti.Network.online = false;
    expect(mode.Ti.Network.online).toBe(false);
  });

  test('what the platform supplies is an own property, and is not listed among the keys', () => {
    expect(Object.hasOwn(mode.Ti.UI, 'PORTRAIT')).toBe(true);
    expect(Object.hasOwn(mode.Ti.UI, 'NO_SUCH_THING')).toBe(false);
    expect(Object.keys(mode.Ti.UI)).toEqual(['apiName']);
  });

  test.each([
    ['Ti.UI.createSwitch().value', false],
    ['Ti.UI.createScrollView().scrollingEnabled', true],
    ['Ti.UI.userInterfaceStyle === Ti.UI.USER_INTERFACE_STYLE_LIGHT', true],
    ['Ti.UI.createView().add instanceof Function', true],
    ['String(Ti.UI.createWindow())', either('[object TiUIWindow]', '[object Window]')],
    ['JSON.parse(JSON.stringify(new Error("oops"))).message', 'oops'],
  ])('%s is %j', (code, expected) => expect(mode.app.evaluate(code)).toBe(expected));

  test('knows the events of a type on this platform, the inherited ones too', () => {
    const events = mode.app.device.catalog.eventsOf('Ti.UI.Window');
    expect(events).toEqual(expect.arrayContaining(['open', 'click']));
    expect(events.includes('androidback')).toBe(either(false, true));
  });

  test('lets sloppy calls pass where a device does', async () => {
    mode.app.evaluate(() => {
      clearTimeout(setTimeout(undefined, 10));
      Ti.UI.createPicker().setSelectedRow(0, 0);
    });
    const addObject = expect(() => mode.Ti.UI.createView().add({}));
    either(addObject, addObject.not).toThrow('expected a view');
    expect(mode.app.logs.map(({ level }) => level)).toContain('warn');
  });

  test('a loop that waits for the time ends', () => {
    const waited = mode.app.evaluate(() => {
      const start = Date.now();
      while (Date.now() < start + 50);
      return Date.now() - start;
    });
    expect(waited).toBe(50);
  });
});

test('every word of the data is well formed, and every name in it leads somewhere', () => {
  const WORD = /^\w+:[\w.]+(=[^,]+)?(,readonly)?(,ios|,android)?(,old)?$/;
  const entries = Object.values(types);
  const words = entries.flatMap(({ constants, properties, methods }) =>
    [constants, properties, methods].flatMap((list) => list?.split(' ') ?? []),
  );
  expect(words.filter((word) => !WORD.test(word))).toEqual([]);
  expect(entries.filter((entry) => entry.extends && !types[entry.extends])).toEqual([]);
  const references = words.flatMap((word) => [...word.matchAll(/=(Ti[\w.]*)\.(\w+)/g)]);
  const dangling = references.filter(([, type, name]) => !types[type]?.constants?.includes(name));
  expect(dangling.map(([reference]) => reference)).toEqual([]);
});
