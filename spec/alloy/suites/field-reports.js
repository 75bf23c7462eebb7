// Each spec is named after the public report that it reproduces.

/** Counts the handlers of a Backbone object of any version. */
function handlerCount({ _events = {}, _callbacks = {} }) {
  let count = Object.values(_events).flat().length;
  for (const list of Object.values(_callbacks))
    for (let node = list.next; node !== list.tail; node = node.next) count++;
  return count;
}

const only = (names, name) => names.filter((each) => each === name);

function describeFieldReports(start) {
  describe('field reports', () => {
    it('ALOY-432: 20 visits leave a global collection with the listeners it had', async () => {
      const growth = async (mode) => {
        const spied = await start(mode);
        const before = handlerCount(spied.books);
        await spied.visit('inlineRows', 20);
        return handlerCount(spied.books) - before;
      };
      expect(await growth('stock')).toBeGreaterThanOrEqual(20);
      expect(await growth('install')).toBe(0);
    });

    it('tidev/alloy PR 1447: a controller that adds and removes 1,000 listeners does not grow', async () => {
      const spied = await start();
      const { controller: $, window } = await spied.app.open('bus');
      const sources = [spied.app.Ti.App, spied.user, spied.app.require('spy').bus];
      const churn = (name, count, isUndone) => {
        for (let round = 0; round < count; round++) {
          const handler = () => {};
          spied.state.made.push({ name, ref: new WeakRef(handler), isController: true });
          $.addListener(window, 'click', handler);
          for (const source of sources) $.listenTo(source, 'tick', handler);
          if (isUndone)
            $.removeListener(window, 'click', handler).stopListening(null, 'tick', handler);
        }
      };
      churn('removed', 1000, true);
      churn('kept', 3, false);
      const survivors = await spied.survivors();
      // The engine may still hold a closure or two of a hot loop.
      expect(only(survivors, 'removed').length).toBeLessThan(5);
      expect(only(survivors, 'kept')).toHaveLength(3);
      expect($.__events.length).toBeLessThan(50);
      expect($.getListener().filter(Boolean)).toHaveLength(3);
    });

    it('AlloyXL issue 8: a window, its <Require>s and its widgets are each disposed once, and collected', async () => {
      const spied = await start();
      const screen = await spied.app.open('nested');
      expect(spied.ping()).toEqual(['branch', 'gauge/widget', 'leaf', 'nested']);
      await screen.close();
      expect(spied.takeDisposals()).toEqual([
        'branch',
        'gauge/needle',
        'gauge/needle',
        'gauge/widget',
        'leaf',
        'nested',
        'plain',
      ]);
      expect(await spied.survivors()).toEqual([]);
    });

    it('AlloyXL PR 5: two instances of one controller are collected, each after its own close', async () => {
      const spied = await start();
      const screens = [await spied.app.open('bus'), await spied.app.open('bus')];
      await screens[0].close();
      expect(await spied.survivors()).toEqual(['bus', 'bus view']);
      await screens[1].close();
      expect(await spied.survivors()).toEqual([]);
    });

    it('AC-1610: after ten refills only the current rows are alive', async () => {
      const spied = await start();
      await spied.app.open('table');
      for (let refill = 0; refill < 10; refill++) {
        spied.books.reset([{ title: 'a' }, { title: 'b' }, { title: 'c' }]);
        if (refill % 3 === 0) await spied.app.settle();
      }
      expect(only(await spied.survivors(), 'row')).toHaveLength(3);
      expect(spied.ping()).toHaveLength(3);
    });

    it('ALOY-1361: a clean-up that throws is reported, and the others run', async () => {
      const spied = await start();
      const screen = await spied.app.open('nested');
      const ran = [];
      screen.controller.own(() => ran.push('third'));
      screen.controller.own(() => ran.push('second'));
      screen.controller.own(() => {
        throw new Error('first');
      });
      await screen.close();
      expect(ran).toEqual(['second', 'third']);
      expect(spied.app.logs).toEqual([
        { level: 'error', message: expect.stringContaining('Error: first') },
      ]);
      expect(spied.ping()).toEqual([]);
    });

    it('kr.yostudio.drawer issue 4: a parent forgets the children that it swapped out', async () => {
      const spied = await start();
      const screen = await spied.app.open('drawer');
      for (let swap = 0; swap < 5; swap++) screen.controller.swap();
      expect(await spied.survivors()).toEqual(['card', 'card view', 'drawer', 'drawer view']);
      await screen.close();
      expect(only(spied.takeDisposals(), 'card')).toHaveLength(5);
    });

    it('TIMOB-24843: a pop to root disposes three windows and not the root', async () => {
      const spied = await start();
      const { app } = spied;
      const { controller: $ } = await app.open('navigation', { empty: true });
      const pushThree = async (push) => {
        for (let depth = 0; depth < 3; depth++) {
          push(app.global.Alloy.createController('bus'));
          await app.settle();
        }
      };
      await pushThree((controller) => $.stack.push(controller));
      $.stack.popToRoot();
      await app.settle();
      expect(spied.takeDisposals()).toEqual(['bus', 'bus', 'bus']);
      expect(await spied.survivors()).not.toContain('bus');

      // iOS itself leaves the two in the middle open.
      await pushThree((controller) => $.nav.openWindow(controller.getView()));
      $.nav.popToRootWindow();
      await app.settle();
      expect(spied.takeDisposals()).toEqual(['bus', 'bus', 'bus']);
      expect(await spied.survivors()).not.toContain('bus');
    });

    it('TIMOB-27118: two closes give one dispose', async () => {
      const spied = await start();
      const screen = await spied.app.open('page');
      const { window } = screen;
      window.fireEvent('close');
      await screen.close();
      await spied.app.emit(window, 'close');
      expect(spied.takeDisposals()).toEqual(['page']);
    });

    it('ALOY-915: a fetch with a callback holds no closed controller, whether or not the reply has come', async () => {
      const spied = await start('install', {
        routes: { '/books/1': { json: { id: 1, title: 'Emma' }, delay: 100 } },
      });
      const screen = await spied.app.open('request');
      await spied.app.wait(100);
      expect(spied.takeCalls()).toEqual(['request']);
      await screen.close();
      await spied.visit('request');
      expect(await spied.survivors()).toEqual([]);
      await spied.visit('request', 1, { unguarded: true });
      expect(await spied.survivors()).toEqual(['request', 'request view']);
      await spied.app.wait(100);
      expect(spied.takeCalls()).toEqual(['request']);
    });
  });
}

module.exports = { describeFieldReports };
