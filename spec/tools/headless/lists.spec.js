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
  ])('TableView.%s', async (method, argsFor, expected) => {
    const rows = [...'abc'].map(rowOf);
    const table = await show(mode.Ti.UI.createTableView({ data: rows }));
    table[method](...argsFor(rows));
    expect(lettersOf(table.data[0].rows)).toBe(expected);
  });

  async function show(view) {
    const window = mode.Ti.UI.createWindow();
    window.add(view);
    await mode.app.until(window.open());
    return view;
  }

  test.each([
    ['in no window', () => {}, 'abc'],
    ['in a closed window', (table) => mode.Ti.UI.createWindow().add(table), 'abc'],
    [
      'on a distant page',
      (table) => {
        const views = [...'xyz'].map(() => mode.Ti.UI.createView());
        return show(mode.Ti.UI.createScrollableView({ views: [...views, table] }));
      },
      'abc',
    ],
    ['in a header', (headerView) => show(mode.Ti.UI.createListView({ headerView })), 'ac'],
  ])('Android finds a row by index only in a table that is drawn: %s', async (_, place, left) => {
    const table = mode.Ti.UI.createTableView({ data: [...'abc'].map(rowOf) });
    await place(table);
    table.deleteRow(1);
    expect(lettersOf(table.data[0].rows)).toBe(either('ac', left));
    expect(table.size.width > 0).toBe(left === 'ac');
  });

  test('an unknown row of a table is ignored on Android, and warns or throws on iOS', async () => {
    const table = await show(mode.Ti.UI.createTableView({ data: [rowOf('a')] }));
    table.deleteRow(5);
    expect(mode.app.logs.map(({ level }) => level)).toEqual(either(['warn'], []));
    const update = expect(() => table.updateRow(5, rowOf('x')));
    either(update, update.not).toThrow('out of range');
  });

  describe('rows that the user edits', () => {
    const editable = (letters) =>
      [...letters].map((title) => ({ properties: { title, canEdit: true, canMove: true } }));
    const listOf = (...groups) =>
      mode.Ti.UI.createListView({
        sections: groups.map((items) => mode.Ti.UI.createListSection({ items })),
      });
    const contentOf = (list) => Array.from(list.sections, ({ items }) => lettersOf(items)).join();

    test('a ListView drops a swiped item, on Android only after the event', async () => {
      const list = listOf(editable('a'), editable('bc'));
      const seen = [];
      list.addEventListener('delete', (e) =>
        seen.push(e.sectionIndex, e.itemIndex, contentOf(list)),
      );
      await mode.app.swipeRow(list, 1);
      expect(seen).toEqual([1, 0, either('a,c', 'a,bc')]);
      expect(contentOf(list)).toBe('a,c');
    });

    test('a ListView moves a dragged item, also to another section', async () => {
      const list = listOf(editable('ab'), editable('cd'));
      const seen = [];
      list.addEventListener('move', (e) =>
        seen.push([e.sectionIndex, e.itemIndex, e.targetSectionIndex, e.targetItemIndex]),
      );
      await mode.app.dragRow(list, 0, 1);
      await mode.app.dragRow(list, 3, 0);
      expect(seen).toEqual([
        [0, 0, 0, 1],
        [1, 1, 0, 0],
      ]);
      expect(contentOf(list)).toBe('dba,c');
    });

    test('a TableView does the same, and only iOS says where a row came from', async () => {
      const data = [...'abc'].map(rowOf);
      const table = mode.Ti.UI.createTableView({ data, editable: true, moveable: true });
      const seen = [];
      for (const type of ['move', 'delete'])
        table.addEventListener(type, (e) => seen.push([e.row.title, e.index, e.fromIndex]));
      await mode.app.dragRow(table, 0, 2);
      await mode.app.swipeRow(table, 1);
      expect(seen).toEqual([
        ['a', 2, either(0, undefined)],
        ['c', 1, undefined],
      ]);
      expect(lettersOf(table.data[0].rows)).toBe('ba');
    });

    test('need to allow it, and to exist', async () => {
      const list = listOf(itemsOf('ab'));
      const table = mode.Ti.UI.createTableView({ data: [rowOf('a')] });
      await expect(mode.app.swipeRow(list, 0)).rejects.toThrow('it needs canEdit: true');
      await expect(mode.app.dragRow(list, 0, 1)).rejects.toThrow('it needs canMove: true');
      await expect(mode.app.swipeRow(table, 0)).rejects.toThrow('it needs editable: true');
      await expect(mode.app.dragRow(list, 0, 2)).rejects.toThrow('drag to row 2');
    });
  });

  describe('an input that code writes to', () => {
    async function changesAfter(view, value) {
      const changes = [];
      view.addEventListener('change', (event) => changes.push(event.value));
      await show(view);
      view.value = value;
      await mode.app.settle();
      return changes;
    }

    test('is cut to maxLength on iOS, with a change', async () => {
      const field = mode.Ti.UI.createTextField({ maxLength: 3 });
      expect(await changesAfter(field, 'Emma')).toEqual(either(['Emm'], []));
      expect(field.value).toBe(either('Emm', 'Emma'));
      await mode.app.type(field, 'Ulysses');
      expect(field.value).toBe('Uly');
    });

    test('reports it if it is a Switch', async () => {
      expect(await changesAfter(mode.Ti.UI.createSwitch({ value: false }), true)).toEqual([true]);
    });

    test('loses the time of day if it is a date Picker on Android', async () => {
      const picker = mode.Ti.UI.createPicker({ type: mode.Ti.UI.PICKER_TYPE_DATE });
      const changes = await changesAfter(picker, new Date(2024, 0, 2, 15));
      expect(changes.map((date) => date.getHours())).toEqual(either([], [0]));
    });

    test('keeps a date that needs no trimming, or that a compact Picker shows', async () => {
      const { createPicker, PICKER_TYPE_DATE: type, DATE_PICKER_STYLE_COMPACT } = mode.Ti.UI;
      const compact = createPicker({ type, datePickerStyle: DATE_PICKER_STYLE_COMPACT });
      expect(await changesAfter(compact, new Date(2024, 0, 2, 15))).toEqual([]);
      expect(await changesAfter(createPicker({ type }), new Date(2024, 0, 2))).toEqual([]);
    });

    test('loses the day if it is a time Picker on Android', async () => {
      const picker = mode.Ti.UI.createPicker({ type: mode.Ti.UI.PICKER_TYPE_TIME });
      await changesAfter(picker, new Date(2001, 0, 2, 15, 30));
      expect(picker.value.toTimeString()).toMatch(/^15:30/);
      expect(picker.value.getFullYear() === 2001).toBe(either(true, false));
    });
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

  test('a ScrollableView takes a page only once on Android', () => {
    const page = mode.Ti.UI.createView();
    const pager = mode.Ti.UI.createScrollableView({ views: [page] });
    pager.addView(page);
    pager.insertViewsAt(0, [page]);
    expect(pager.views).toHaveLength(either(3, 1));
  });

  test('a ScrollableView throws for an index that it lacks, and on iOS for such a view', () => {
    const pager = mode.Ti.UI.createScrollableView({ views: [mode.Ti.UI.createView()] });
    const removeStranger = expect(() => pager.removeView(mode.Ti.UI.createView()));
    either(removeStranger, removeStranger.not).toThrow('not one of its pages');
    expect(() => pager.removeView(1)).toThrow('there is no page 1');
    expect(pager.views).toHaveLength(1);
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
