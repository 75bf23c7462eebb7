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

  test('Ti.App reports a touch, on iOS only if it is asked to', async () => {
    mode.Ti.App.addEventListener('userinteraction', () => events.push('touch'));
    await after(() => void make('a').open());
    expect(await after(() => mode.app.tap('a'))).toEqual(either([], ['touch']));
    mode.Ti.App.trackUserInteraction = true;
    expect(await after(() => mode.app.tap('a'))).toEqual(['touch']);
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

    test('on iOS a middle window then stays open, past the stack, until it is closed', async () => {
      const middle = mode.app.windows.at(-2);
      await after(() => stack.popToRootWindow());
      expect(await after(() => void stack.close())).toEqual(['close root', 'close stack']);
      expect(middle.closed).toBe(either(false, true));
      expect(await after(() => void stack.closeWindow(middle))).toEqual(either(['close a'], []));
      expect(middle.closed).toBe(true);
    });

    test.each([
      ['closeWindow(root)', () => stack.closeWindow(stack.window)],
      ['root.close()', () => stack.window.close()],
    ])('iOS refuses %s', async (_, close) => {
      const outcome = close().then(
        () => 'closed',
        ({ message }) => message,
      );
      expect(await after()).toEqual(either([], ['close root']));
      expect(await outcome).toMatch(either('root window', 'closed'));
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

    test('open when their tab is first selected', async () => {
      expect(await after(() => mode.app.tap('tab b'))).toEqual(['open b']);
      expect(await after(() => (group.activeTab = 0))).toEqual([]);
      expect(tabs[1].window.tab).toBe(tabs[1]);
      expect(tabs[1].window.tabGroup).toBe(group);
    });

    test('get no close with it on iOS, nor on Android if they were never selected', async () => {
      expect(await after(() => void group.close())).toEqual([
        ...either([], ['close a']),
        'close group',
      ]);
      expect(titles()).toEqual([]);
      expect(tabs[0].window.closed).toBe(either(false, true));
    });

    test('come back with it, on iOS without another open', async () => {
      await after(() => void group.close());
      expect(await after(() => void group.open())).toEqual([
        'open group',
        ...either([], ['open a']),
      ]);
      expect(mode.app.texts()).toContain('a');
    });

    if (mode.platform === 'ios') {
      test.each([
        ['removeTab', () => tabs.forEach((tab) => group.removeTab(tab))],
        ['assigning tabs', () => (group.tabs = [])],
      ])('close after it through %s', async (_, remove) => {
        await after(() => void tabs[0].open(make('pushed')));
        expect(await after(() => void group.close())).toEqual(['close group']);
        expect(await after(remove)).toEqual(['close pushed', 'close a']);
      });

      test('all close on a second tap on the tab', async () => {
        await after(() => ['c', 'd'].forEach((title) => tabs[0].open(make(title))));
        expect(await after(() => mode.app.tap(tabs[0]))).toEqual(['close d', 'close c']);
      });

      test('refuse to close if they are a root', async () => {
        await expect(tabs[0].close(tabs[0].window)).rejects.toThrow('root window');
        expect(await after()).toEqual([]);
      });
    }

    test('on Android tab.open is a plain open, and tab.close closes the root', async () => {
      const pushed = make('pushed');
      expect(await after(() => void tabs[0].open(pushed))).toEqual(['open pushed']);
      expect(await after(() => void tabs[0].close(pushed))).toEqual(
        either(['close pushed'], ['close a']),
      );
    });

    test('on iOS a tab has openWindow and closeWindow, and on Android any view has focus', async () => {
      const pushed = make('pushed');
      expect(await after(() => void tabs[0].openWindow?.(pushed))).toEqual(
        either(['open pushed'], []),
      );
      expect(await after(() => void tabs[0].closeWindow?.(pushed))).toEqual(
        either(['close pushed'], []),
      );
      expect(typeof pushed.focus).toBe(either('undefined', 'function'));
    });

    test('that were opened through a tab all close on popToRootWindow', async () => {
      await after(() => ['c', 'd'].forEach((title) => tabs[0].open(make(title))));
      expect(await after(() => tabs[0].popToRootWindow())).toEqual(['close d', 'close c']);
      expect(group.closed).toBe(false);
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

  test('a drawer gives the window that it replaces no close, until the app closes it', async () => {
    const home = make('home');
    const drawer = mode.app.require('dk.napp.drawer').createDrawer({ centerWindow: home });
    await after(() => void drawer.open());
    expect(await after(() => (drawer.centerWindow = make('news')))).toEqual(['open news']);
    expect(await after(() => (drawer.centerWindow = home))).toEqual(['open home']);
    await after(() => (drawer.centerWindow = make('sport')));
    expect(await after(() => void home.close())).toEqual(['close home']);
    const replaceAndClose = () => {
      const previous = drawer.centerWindow;
      drawer.centerWindow = make('weather');
      previous.close();
    };
    expect(await after(replaceAndClose)).toEqual(['close sport', 'open weather']);
    expect(await after(() => void drawer.close())).toEqual(['close weather']);
  });

  if (mode.platform === 'ios') {
    test('a SplitWindow closes the pane that it replaces', async () => {
      const panes = { masterView: make('list'), detailView: make('a') };
      const split = mode.Ti.UI.iOS.createSplitWindow(panes);
      await after(() => void split.open());
      expect(await after(() => (split.detailView = make('b')))).toEqual(['close a', 'open b']);
    });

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
    ['a window', (window) => window],
    ['the root of a NavigationWindow', (window) => mode.Ti.UI.createNavigationWindow({ window })],
  ])('Back on %s that is the last ends the app, or pauses it', async (_, contain) => {
    const window = make('a', 'Window', { exitOnClose: false });
    mode.Ti.App.addEventListener('paused', () => events.push('paused'));
    await after(() => void contain(window).open());
    expect(await after(() => mode.app.back())).toEqual(['paused']);
    window.exitOnClose = undefined;
    expect(await after(() => mode.app.back())).toEqual(['close a']);
    expect(mode.app.running).toBe(false);
  });

  describe('Back on the root of a NavigationWindow', () => {
    let root, stack;
    beforeEach(async () => {
      root = make('root');
      stack = make('stack', 'NavigationWindow', { window: root });
      await after(() => [make('below'), stack].forEach((window) => window.open()));
    });

    test('closes the root, and tells the NavigationWindow nothing', async () => {
      expect(await after(() => mode.app.back())).toEqual(['close root']);
      expect(titles()).toEqual(['below']);
      expect(stack.closed).toBe(false);
      expect(root.navigationWindow).toBe(stack);
      expect(await after(() => void stack.close())).toEqual(['close stack']);
    });

    test('leaves the NavigationWindow able to push', async () => {
      await after(() => mode.app.back());
      expect(await after(() => void stack.openWindow(make('a')))).toEqual(['open a']);
      expect(mode.app.texts()).toContain('a');
    });

    test("runs the root's handler, and not the NavigationWindow's", async () => {
      for (const window of [root, stack])
        window.addEventListener('androidback', () => events.push(`back ${window.title}`));
      expect(await after(() => mode.app.back())).toEqual(['back root']);
    });
  });
});
