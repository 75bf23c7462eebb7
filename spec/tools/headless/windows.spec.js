const { inBothModes } = require('./modes');

inBothModes('windows', (mode) => {
  const { either } = mode;
  let events;
  beforeEach(() => (events = []));

  function make(title, kind = 'Window', properties = {}) {
    const window = mode.Ti.UI[`create${kind}`]({ title, ...properties });
    for (const type of ['open', 'close']) {
      window.addEventListener(type, (event) =>
        events.push(`${type} ${title}${event._closeFromActivityForcedToDestroy ? ' for now' : ''}`),
      );
    }
    return window;
  }

  /** The events that an action leads to. */
  async function after(action) {
    await action?.();
    await mode.app.settle();
    return events.splice(0);
  }

  const titles = () => mode.app.windows.map(({ title }) => title);

  test('open and close take a tick and give promises, and a window can be reopened', async () => {
    const window = make('a');
    const opening = window.open();
    expect(events).toEqual([]);
    await mode.app.until(opening);
    const closing = window.close();
    expect(events).toEqual(['open a']);
    await mode.app.until(closing);
    expect(await after(() => void window.open())).toEqual(['open a', 'close a', 'open a']);
  });

  test('a needless close and a second open are rejected', async () => {
    const window = make('a');
    await expect(window.close()).rejects.toThrow('not open');
    window.open();
    await expect(window.open()).rejects.toThrow('already open');
    expect(await after()).toEqual(['open a']);
  });

  test('closing a window that is still opening cancels it', async () => {
    const window = make('a');
    window.open();
    window.close();
    expect(await after()).toEqual([]);
    expect(titles()).toEqual([]);
  });

  test('focus follows the window in front', async () => {
    const below = make('below');
    const above = make('above');
    await after(() => void below.open());
    for (const type of ['focus', 'blur']) below.addEventListener(type, () => events.push(type));
    expect(await after(() => void above.open())).toEqual(['open above', 'blur']);
    expect(await after(() => void above.close())).toEqual(['close above', 'focus']);
  });

  describe('in a NavigationWindow', () => {
    let stack;
    beforeEach(async () => {
      stack = make('stack', 'NavigationWindow', { window: make('root') });
      stack.open();
      for (const title of ['a', 'b']) stack.openWindow(make(title));
      expect(await after()).toEqual(['open stack', 'open root', 'open a', 'open b']);
    });

    test('close with it, top first, and their events do not bubble', async () => {
      expect(await after(() => void stack.close())).toEqual([
        'close b',
        'close a',
        'close root',
        'close stack',
      ]);
      expect(titles()).toEqual([]);
    });

    test('closeWindow and Back pop one', async () => {
      expect(await after(() => void stack.closeWindow(mode.app.windows.at(-1)))).toEqual([
        'close b',
      ]);
      expect(await after(() => mode.app.back())).toEqual(['close a']);
    });

    test('TIMOB-24843: after a pop to the root, iOS closes only the top one', async () => {
      expect(await after(() => stack.popToRootWindow())).toEqual(
        either(['close b'], ['close b', 'close a']),
      );
      expect(titles()).toEqual(['stack', 'root']);
    });
  });

  describe('in a TabGroup', () => {
    let group, tabs;
    beforeEach(async () => {
      tabs = ['a', 'b'].map((title) =>
        mode.Ti.UI.createTab({ title: `tab ${title}`, window: make(title) }),
      );
      group = make('group', 'TabGroup', { tabs });
      expect(await after(() => void group.open())).toEqual(['open group', 'open a']);
    });

    test('open when their tab is first selected, and close before the group', async () => {
      expect(await after(() => mode.app.tap('tab b'))).toEqual(['open b']);
      expect(await after(() => (group.activeTab = 0))).toEqual([]);
      expect(await after(() => void group.close())).toEqual(['close a', 'close b', 'close group']);
    });

    test('a tab that was never selected gets no close on Android', async () => {
      expect(await after(() => void group.close())).toEqual([
        'close a',
        ...either(['close b'], []),
        'close group',
      ]);
    });

    test('on Android tab.open is a plain open, and tab.close closes the root', async () => {
      const pushed = make('pushed');
      expect(await after(() => void tabs[0].open(pushed))).toEqual(['open pushed']);
      expect(await after(() => void tabs[0].close(pushed))).toEqual(
        either(['close pushed'], ['close a']),
      );
    });

    test('removing a tab closes its stack on iOS', async () => {
      await after(() => void tabs[0].open(make('pushed')));
      expect(await after(() => group.removeTab(tabs[0]))).toEqual([
        ...either(['close pushed'], []),
        'close a',
        'open b',
      ]);
    });
  });

  if (mode.platform === 'ios') {
    test('there is no Back from a plain window, and there are no activities', async () => {
      await after(() => void make('a').open());
      await expect(mode.app.back()).rejects.toThrow('Cannot go back');
      await expect(mode.app.recreateActivities()).rejects.toThrow('Only Android');
    });
    return;
  }

  test('a destroyed activity fires a marked close, and then open again', async () => {
    await after(() => void make('a').open());
    expect(await after(() => mode.app.recreateActivities())).toEqual(['close a for now', 'open a']);
    expect(titles()).toEqual(['a']);
  });

  test('androidback and onBack take the place of closing', async () => {
    const listening = make('a');
    listening.addEventListener('androidback', () => events.push('androidback'));
    await after(() => void listening.open());
    expect(await after(() => mode.app.back())).toEqual(['androidback']);
    await after(() => void make('b', 'Window', { onBack: () => events.push('onBack') }).open());
    expect(await after(() => mode.app.back())).toEqual(['onBack']);
    expect(titles()).toEqual(['a', 'b']);
  });

  test.each([
    [undefined, false],
    [false, true],
  ])('Back on the last window, exitOnClose %s: running is %s', async (exitOnClose, running) => {
    await after(() => void make('a', 'Window', { exitOnClose }).open());
    expect(await after(() => mode.app.back())).toEqual(['close a']);
    expect(mode.app.running).toEqual(running);
  });
});
