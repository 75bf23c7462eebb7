// When a controller disposes itself.
function describeClosing(start, { platform }) {
  describe('the automatic dispose', () => {
    it.each([
      ['bus', ['bus']],
      ['navigation', ['navigation', 'page', 'page']],
      ['throughRequire', ['page', 'throughRequire']],
      ['sameIds', ['card', 'leaf', 'sameIds']],
      ['onlyWidget', ['gauge/frame', 'onlyWidget']],
      ...(platform === 'ios' ? [['split', ['page', 'split']]] : []),
    ])('follows the close of the root window of %s', async (name, disposed) => {
      const spied = await start();
      const screen = await spied.app.open(name);
      expect(spied.takeDisposals()).toEqual([]);
      await screen.close();
      expect(spied.takeDisposals()).toEqual(disposed);
    });

    it("lets the app's close handlers trigger events first", async () => {
      const { app } = await start();
      const screen = await app.open('page');
      const order = [];
      screen.controller.on('all', (name) => order.push(name));
      await screen.close();
      expect(order).toEqual(['closed', 'dispose']);
    });

    it('ignores a close from another source', async () => {
      const spied = await start();
      const { window } = await spied.app.open('bus');
      const child = spied.app.Ti.UI.createView();
      const sources = [];
      window.add(child);
      window.addEventListener('close', ({ source }) => sources.push(source === child));
      child.fireEvent('close', { bubbles: true });
      await spied.app.settle();
      expect(sources).toEqual([true]);
      expect(spied.ping()).toEqual(['bus']);
    });

    it('waits for every top-level window that is open', async () => {
      const spied = await start();
      const screen = await spied.app.open('twoWindows');
      const { main } = screen.controller;
      await spied.app.until(main.open());
      await screen.close();
      await spied.app.wait(2000);
      expect(spied.ping()).toEqual(['twoWindows']);
      main.close();
      await spied.app.wait(1000);
      expect(spied.takeDisposals()).toEqual(['twoWindows']);
    });

    it.each([
      [900, []],
      [1100, ['warn']],
    ])(
      'gives the next top-level window a second to open (after %i ms: %j)',
      async (delay, levels) => {
        const { app } = await start();
        const screen = await app.open('twoWindows');
        const { controller } = screen;
        await screen.close();
        await app.wait(delay);
        controller.main.open();
        await app.wait(2000);
        expect(controller.disposed).toEqual(delay > 1000);
        expect(app.logs.map(({ level }) => level)).toEqual(levels);
      },
    );

    it('leaves the windows that are required beside another view to their owner', async () => {
      const spied = await start();
      const screen = await spied.app.open('withPopups');
      for (const popup of [screen.controller.page, screen.controller.mask]) {
        const window = popup.getViewEx({ recurse: true });
        await spied.app.until(window.open());
        window.close();
        await spied.app.wait(2000);
      }
      expect(spied.takeDisposals()).toEqual([]);
      await screen.close();
      await spied.app.wait(1000);
      expect(spied.takeDisposals()).toEqual([
        'gauge/frame',
        'page',
        'throughRequire',
        'withPopups',
      ]);
    });

    it('survives a close handler that sets every member of $ to null', async () => {
      const spied = await start();
      await spied.visit('wipes');
      expect(spied.ping()).toEqual([]);
      expect(spied.app.logs).toEqual([]);
      expect(await spied.survivors()).toEqual([]);
    });

    it('warns, once, of an event that comes too late for its handler', async () => {
      const { app } = await start();
      const screen = await app.open('page');
      const { controller } = screen;
      controller.on('saved closed', () => {});
      await screen.close();
      controller.trigger('saved').trigger('saved').trigger('unheard').trigger('dispose');
      expect(app.logs).toEqual([
        {
          level: 'warn',
          message: expect.stringMatching(/"page" triggered "saved" after .*late-event/),
        },
      ]);
    });

    it('reaches a tab that was never visited', async () => {
      const spied = await start();
      const screen = await spied.app.open('tabs');
      expect(spied.ping()).toContain('nested');
      await screen.close();
      expect(spied.ping()).toEqual([]);
    });

    if (platform === 'android') {
      it('ignores the close of an activity that will be restored', async () => {
        const spied = await start();
        const screen = await spied.app.open('page');
        const closed = jest.fn();
        screen.controller.on('closed', closed);
        await spied.app.recreateActivities();
        expect(closed).toHaveBeenCalledTimes(1);
        expect(spied.ping()).toEqual(['page']);
        await spied.app.back();
        expect(spied.takeDisposals()).toEqual(['page']);
      });

      // These fire the events by hand, in the order of the SDK's NavigationWindowProxy.java.
      it('waits for the windows of a NavigationWindow that fires `close` before them', async () => {
        const spied = await start();
        const { controller, window } = await spied.app.open('inlineNavigation');
        window.fireEvent('close');
        await spied.app.wait(600);
        controller.first.close();
        await spied.app.wait(1000);
        expect(spied.takeCalls()).toEqual(['first closed']);
        expect(controller.disposed).toBe(true);
      });

      it.each([
        ['Back closes its first window', true, ({ first }) => first.fireEvent('close')],
        [
          'closeWindow() takes out its first window',
          false,
          ({ first }, navigation) => navigation.closeWindow(first),
        ],
        [
          'its first window closes under one that it lists',
          false,
          ({ first }, navigation) => {
            navigation.windows = [{ closed: false }];
            first.fireEvent('close');
          },
        ],
      ])('of a NavigationWindow that gets no `close` when %s: %s', async (_, isDisposed, act) => {
        const { app } = await start();
        const { controller, window } = await app.open('inlineNavigation');
        act(controller, window);
        await app.wait(1000);
        expect(controller.disposed).toBe(isDisposed);
      });
    }
  });

  describe('a window that is opened again', () => {
    async function reopen(spied, name, prepare = () => {}) {
      const screen = await spied.app.open(name, { empty: true });
      const { controller, window } = screen;
      prepare(controller);
      await screen.close();
      window.open();
      await spied.app.settle();
      return controller;
    }

    it('logs a warning that names the controller and keepAlive', async () => {
      const spied = await start();
      expect((await reopen(spied, 'page')).disposed).toBe(true);
      expect(spied.app.logs).toEqual([
        { level: 'warn', message: expect.stringMatching(/"page".*\$\.keepAlive\(\)/) },
      ]);
    });

    it.each(['page', 'throughRequire', 'navigation', 'tabs'])(
      'works after keepAlive(), until dispose(): %s',
      async (name) => {
        const spied = await start();
        const controller = await reopen(spied, name, ($) => $.keepAlive());
        expect(spied.takeDisposals()).toEqual([]);
        expect(spied.ping()).toContain('page');
        expect(spied.app.logs).toEqual([]);
        controller.dispose();
        expect(spied.ping()).toEqual([]);
      },
    );

    it('works when the <Require> that holds the window called keepAlive()', async () => {
      const spied = await start();
      await reopen(spied, 'throughRequire', ($) => $.getView().keepAlive());
      expect(spied.ping()).toEqual(['page', 'throughRequire']);
    });
  });
}

module.exports = { describeClosing };
