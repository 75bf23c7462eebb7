const { inBothModes } = require('./modes');

const itemsOf = (letters) =>
  [...letters].map((title) => ({ properties: { title, itemId: `id-${title}` } }));
const lettersOf = (things) => things.map((thing) => (thing.properties ?? thing).title).join('');

inBothModes('lists', (mode) => {
  const { either } = mode;
  const rowOf = (title) => mode.Ti.UI.createTableViewRow({ title });

  test.each([
    ['setItems', [itemsOf('xy')], 'xy'],
    ['appendItems', [itemsOf('xy')], 'abcxy'],
    ['insertItemsAt', [1, itemsOf('xy')], 'axybc'],
    ['replaceItemsAt', [1, 2, itemsOf('x')], 'ax'],
    ['deleteItemsAt', [0, 2], 'c'],
    ['updateItemAt', [2, itemsOf('x')[0]], 'abx'],
  ])('ListSection.%s', (method, args, expected) => {
    const section = mode.Ti.UI.createListSection({ items: itemsOf('abc') });
    section[method](...args, { animated: false });
    expect(lettersOf(section.items)).toEqual(expected);
    expect(section.getItemAt(0).properties.title).toEqual(expected[0]);
  });

  test.each([
    ['deleteItemsAt', [2, 5], 'ab'],
    ['insertItemsAt', [4, itemsOf('x')], 'abc'],
    ['updateItemAt', [-1, itemsOf('x')[0]], 'abc'],
  ])('%s out of range throws on Android, and warns on iOS', (method, args, onIos) => {
    const section = mode.Ti.UI.createListSection({ items: itemsOf('abc') });
    const call = expect(() => section[method](...args));
    either(call.not, call).toThrow('out of range');
    expect(lettersOf(section.items)).toBe(either(onIos, 'abc'));
    expect(mode.app.logs.map(({ level }) => level)).toEqual(either(['warn'], []));
  });

  test('a section keeps copies of its items', () => {
    const items = itemsOf('a');
    const section = mode.Ti.UI.createListSection({ items });
    items[0].properties.title = section.items[0].properties.title = 'changed';
    expect(lettersOf(section.items)).toBe('a');
  });

  test('itemclick names the section, the item and the view', async () => {
    const sections = [
      itemsOf('a'),
      [...itemsOf('b'), { name: { text: 'c' }, properties: { itemId: 7 } }],
    ].map((items) => mode.Ti.UI.createListSection({ items }));
    const list = mode.Ti.UI.createListView({ sections });
    const clicks = [];
    list.addEventListener('itemclick', (e) =>
      clicks.push([
        e.section === sections[1],
        e.sectionIndex,
        e.itemIndex,
        e.itemId,
        e.bindId,
        e.accessoryClicked,
      ]),
    );
    const window = mode.Ti.UI.createWindow();
    window.add(list);
    await mode.app.until(window.open());
    await mode.app.tapRow(list, 1);
    await mode.app.tap('c');
    expect(clicks).toEqual([
      [true, 1, 0, 'id-b', undefined, false],
      [true, 1, 1, 7, 'name', false],
    ]);
  });

  test.each([
    ['setData', () => [[{ title: 'x' }]], 'x'],
    ['appendRow', () => [rowOf('x')], 'abcx'],
    ['insertRowBefore', () => [1, rowOf('x')], 'axbc'],
    ['insertRowAfter', () => [1, rowOf('x')], 'abxc'],
    ['updateRow', () => [1, rowOf('x')], 'axc'],
    ['deleteRow', () => [1], 'ac'],
    ['deleteRow', (rows) => [rows[2]], 'ab'],
  ])('TableView.%s', (method, argsFor, expected) => {
    const rows = [...'abc'].map(rowOf);
    const table = mode.Ti.UI.createTableView({ data: rows });
    table[method](...argsFor(rows));
    expect(lettersOf(table.data[0].rows)).toBe(expected);
  });

  test('a click in a table counts rows across sections', async () => {
    const sections = ['ab', 'c'].map((letters) =>
      mode.Ti.UI.createTableViewSection({ rows: [...letters].map(rowOf) }),
    );
    const table = mode.Ti.UI.createTableView({ data: sections });
    const clicks = [];
    table.addEventListener('click', (e) =>
      clicks.push([e.index, e.row.title, e.rowData.title, e.section === sections[1]]),
    );
    await mode.app.tapRow(table, 2);
    expect(clicks).toEqual([[2, 'c', 'c', true]]);
  });

  test('a ScrollableView keeps its page on an insert, which Android reverses, and not on new views', () => {
    const pagesOf = (letters) => [...letters].map((title) => mode.Ti.UI.createView({ title }));
    const pager = mode.Ti.UI.createScrollableView({ views: pagesOf('abc'), currentPage: 1 });
    pager.insertViewsAt(2, pagesOf('xy'));
    expect(lettersOf(pager.views)).toEqual(either('abxyc', 'abyxc'));
    expect(pager.currentPage).toBe(1);
    pager.views = pagesOf('de');
    expect(pager.currentPage).toBe(0);
  });

  test('the accessor methods that SDK 10 dropped are gone', () => {
    const { UI, Network } = mode.Ti;
    expect(UI.createLabel().setText).toBeUndefined();
    expect(UI.createTabGroup().getActiveTab).toBeUndefined();
    expect(Network.createHTTPClient().setTimeout).toBeUndefined();
  });

  test('measure() counts calls and items', async () => {
    const section = mode.Ti.UI.createListSection();
    const traffic = await mode.app.measure(() => {
      section.items = itemsOf('abc');
      section.appendItems(itemsOf('d'));
    });
    expect(traffic).toEqual({
      calls: 2,
      items: 4,
      byName: { 'Ti.UI.ListSection.items=': 1, 'Ti.UI.ListSection.appendItems': 1 },
    });
  });
});
