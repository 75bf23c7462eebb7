// Callbacks and events that a device gives without the user's help.
const { inBothModes } = require('./modes');

inBothModes('services', (mode) => {
  /** The event with which `callback` is called, once the app has settled. */
  async function answerTo(code) {
    const callback = jest.fn();
    mode.app.evaluate(`(callback) => ${code}`)(callback);
    expect(callback).not.toHaveBeenCalled();
    await mode.app.settle();
    expect(callback).toHaveBeenCalledTimes(1);
    return callback.mock.calls[0][0];
  }

  test.each([
    ['Ti.Geolocation.getCurrentHeading(callback)', { heading: { trueHeading: 0 } }],
    ["Ti.Geolocation.forwardGeocoder('Greenwich', callback)", { latitude: 51.4779 }],
    ['Ti.Geolocation.reverseGeocoder(1, 2, callback)', { places: [{ longitude: 2 }] }],
    ['Ti.Media.requestCameraPermissions(callback)', { success: true }],
    ['Ti.Media.showCamera({ success: alert, cancel: callback })', { success: false }],
    ['Ti.Media.openPhotoGallery({ cancel: callback })', { success: false }],
    ['Ti.Contacts.showContacts({ cancel: callback })', { success: false }],
    ["Ti.Platform.openURL('https://example.test', {}, callback)", { success: true }],
    ["Ti.Platform.openURL('other://', callback)", { success: false }],
  ])('%s is answered', async (code, expected) => {
    expect(await answerTo(code)).toMatchObject(expected);
  });

  test('an e-mail dialog is cancelled', async () => {
    const { result, source } = await answerTo(`{
      const dialog = Ti.UI.createEmailDialog();
      dialog.addEventListener('complete', callback);
      dialog.open();
    }`);
    expect(result).toEqual(expect.any(Number));
    expect(result).toBe(source.CANCELLED);
  });

  test.each([
    ["Ti.Locale.parseDecimal('1.234,5', 'de-DE')", 1234.5],
    ["Ti.Locale.getLocaleCurrencySymbol('en-GB')", '£'],
    ["Ti.UI.Clipboard.setText('a'), Ti.UI.Clipboard.getText()", 'a'],
    ["Ti.XML.parseString('<a>text</a>').getDocumentElement().text", 'text'],
  ])('%s is %j', (code, expected) => expect(mode.app.evaluate(code)).toBe(expected));
});

inBothModes('views', (mode) => {
  let events, window;
  beforeEach(async () => {
    events = [];
    window = mode.Ti.UI.createWindow();
    await mode.app.until(window.open());
  });

  function listening(view, ...types) {
    for (const type of types) view.addEventListener(type, () => events.push(type));
    return view;
  }

  async function after(action) {
    action();
    await mode.app.settle();
    return events.splice(0);
  }

  test('get postlayout once when they are added to an open window, and not before', async () => {
    const parent = mode.Ti.UI.createView();
    const child = listening(mode.Ti.UI.createLabel(), 'postlayout');
    expect(await after(() => parent.add(child))).toEqual([]);
    const addBoth = () => {
      window.add(parent);
      parent.add(child);
    };
    expect(await after(addBoth)).toEqual(['postlayout']);
  });

  test('a row gets postlayout in a table that is shown', async () => {
    const table = mode.Ti.UI.createTableView();
    await after(() => window.add(table));
    const row = listening(mode.Ti.UI.createTableViewRow(), 'postlayout');
    expect(await after(() => table.appendRow(row))).toEqual(['postlayout']);
  });

  test('a picker reports a row that code selected, unless it was selected already', async () => {
    const picker = listening(mode.Ti.UI.createPicker(), 'change');
    picker.add(['a', 'b'].map((title) => mode.Ti.UI.createPickerRow({ title })));
    expect(await after(() => picker.setSelectedRow(0, 1))).toEqual(['change']);
    expect(await after(() => picker.setSelectedRow(0, 1))).toEqual([]);
  });

  test('a refresh that code begins starts once, and ends', async () => {
    const control = listening(mode.Ti.UI.createRefreshControl(), 'refreshstart', 'refreshend');
    control.addEventListener('refreshstart', () => control.beginRefreshing());
    expect(await after(() => control.beginRefreshing())).toEqual(['refreshstart']);
    expect(await after(() => control.endRefreshing())).toEqual(['refreshend']);
  });

  test("a web view loads the app's own page, and nothing from a server", async () => {
    const view = listening(mode.Ti.UI.createWebView({ url: 'https://example.test' }), 'load');
    expect(await after(() => window.add(view))).toEqual([]);
    expect(await after(() => (view.html = '<p>Hello</p>'))).toEqual(['load']);
  });

  test('a window is not closed from open() on, and is focused while it is in front', async () => {
    const above = mode.Ti.UI.createWindow();
    expect(above.closed).toBe(true);
    above.open();
    expect(above.closed).toBe(false);
    expect(above.focused).toBe(false);
    await mode.app.settle();
    expect(above.focused).toBe(true);
    expect(window.focused).toBe(false);
  });

  test('a TabGroup gets blur for each focus', async () => {
    const { UI } = mode.Ti;
    const tabs = [0, 1].map(() => UI.createTab({ window: UI.createWindow() }));
    const group = listening(UI.createTabGroup({ tabs }), 'focus', 'blur', 'close');
    expect(await after(() => group.open())).toEqual(['focus']);
    expect(await after(() => (group.activeTab = 1))).toEqual(['blur', 'focus']);
    expect(await after(() => group.close())).toEqual(['blur', 'close']);
  });
});
