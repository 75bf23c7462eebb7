// What a controller owns, and how it gets along with the app's own members of `$`.
function describeOwnership(start) {
  describe('the members of $', () => {
    it('run timers with the controller as `this`, until it is disposed', async () => {
      const { app } = await start();
      const screen = await app.open('bus');
      const $ = screen.controller;
      const calls = [];
      const note = (what) =>
        function () {
          calls.push(this === $ ? what : 'wrong this');
        };
      $.setInterval(note('interval'), 100);
      $.setTimeout(note('timeout'), 150);
      $.debounce(note('debounce'), 160).call($);
      $.setTimeout(note('late'), 300);
      await app.wait(250);
      await screen.close();
      await app.wait(1000);
      expect(calls).toEqual(['interval', 'timeout', 'debounce', 'interval']);
    });

    it('release newest first, after `dispose`, and at once when it is too late', async () => {
      const screen = await (await start()).app.open('bus');
      const $ = screen.controller;
      const order = [];
      $.own(() => order.push('first'));
      $.own({ abort: () => order.push('second') });
      $.on('dispose', (source) => order.push(source === $ && $.disposed));
      await screen.close();
      $.dispose();
      const late = $.createController('card');
      expect(order).toEqual([true, 'second', 'first']);
      expect(late.disposed).toBe(true);
    });

    it('keep `bind` as an alias of `on`', async () => {
      const { controller } = await (await start()).app.open('bus');
      const heard = jest.fn();
      controller.bind('a', heard).bind({ b: heard }, controller).trigger('a b');
      expect(heard).toHaveBeenCalledTimes(2);
    });

    it('tie a controller without a window to one', async () => {
      const spied = await start();
      const screen = await spied.app.open('card');
      screen.controller.disposeWith(screen.window);
      await screen.close();
      expect(spied.takeDisposals()).toEqual(['card']);
    });

    it('come once, however often install() and mixin() are called', async () => {
      const spied = await start();
      const { install, mixin } = spied.app.require('ti-anneal/alloy');
      install();
      const screen = await spied.app.open('table');
      mixin(screen.controller);
      await screen.close();
      expect(spied.takeDisposals()).toEqual(['row', 'row', 'table']);
      expect(() => mixin({})).toThrow('mixin() needs an Alloy controller');
    });
  });

  describe.each(['install', 'mixin'])('the rows of a dataCollection, with %s()', (mode) => {
    it('can finish a tap that replaces them', async () => {
      const spied = await start(mode);
      await spied.app.open('table');
      await spied.app.tap('Kim');
      expect(spied.takeCalls()).toEqual(['tapped']);
      expect(spied.app.texts()).toEqual(['Emma', 'tapped']);
      expect(spied.ping()).toEqual(['row', 'row']);
    });

    it('stay alive when one of them causes a render as it is made', async () => {
      const spied = await start(mode);
      await spied.app.open('table');
      spied.books.add({ title: 'raw' });
      await spied.app.settle();
      await spied.app.tap('Emma');
      expect(spied.takeCalls()).toEqual(['tapped']);
      expect(spied.ping()).toEqual(['row', 'row', 'row']);
    });

    it('belong to their own screen when two show one collection', async () => {
      const spied = await start(mode);
      const [first] = [await spied.app.open('table'), await spied.app.open('table')];
      spied.books.add({ title: 'Ulysses' });
      await first.close();
      expect(spied.ping()).toEqual(['row', 'row', 'row']);
      await spied.app.tap('Ulysses');
      expect(spied.takeCalls()).toEqual(['tapped']);
    });

    it('are found in a view named index, for which Alloy generates other code', async () => {
      const spied = await start(mode);
      const screen = await spied.app.open('folder/index');
      screen.controller.redraw();
      expect(spied.ping()).toEqual(['row', 'row']);
      await screen.close();
      expect(spied.ping()).toEqual([]);
    });

    it('do not include a controller that the app creates right after a render', async () => {
      const spied = await start(mode);
      const screen = await spied.app.open('table');
      screen.controller.redraw();
      const { Alloy } = spied.app.global;
      const [card, page] = ['card', 'page'].map((name) =>
        Alloy.createController(name, { $model: spied.books.at(0) }),
      );
      await screen.close();
      expect(card.disposed).toBe(false);
      expect(page.disposed).toBe(false);
    });
  });

  describe('rows that are written inline, with a markup listener', () => {
    async function rowsLeftByRefills(mode) {
      const spied = await start(mode);
      await spied.app.open('inlineRows');
      const noteRows = () => {
        for (const row of spied.app.findAll({ apiName: 'Ti.UI.TableViewRow' }))
          spied.state.made.push({ name: 'row', ref: new WeakRef(row) });
      };
      for (let refill = 0; refill < 10; refill++) {
        spied.books.reset([{ title: 'Emma' }]);
        noteRows();
        await spied.app.settle();
      }
      const count = (await spied.survivors()).filter((name) => name === 'row view').length;
      await spied.app.tap('Emma');
      expect(spied.takeCalls()).toEqual(['inlineRows']);
      return count;
    }

    it('go when they are replaced', async () => {
      expect(await rowsLeftByRefills('stock')).toBe(10);
      expect(await rowsLeftByRefills('install')).toBe(1);
    });

    it('still answer to $.removeListener()', async () => {
      const spied = await start();
      const { controller } = await spied.app.open('inlineRows');
      spied.books.trigger('fetch');
      expect(controller.getListener(spied.app.find('Kim'))).toHaveLength(1);
      controller.removeListener();
      await spied.app.tap('Kim');
      expect(spied.takeCalls()).toEqual([]);
    });
  });

  describe("the app's own names", () => {
    it('win, and stop no clean-up', async () => {
      const spied = await start();
      const screen = await spied.app.open('hidesNames');
      expect(
        ['own', 'bind', 'disposed', 'dispose'].map((id) => screen.controller[id].apiName),
      ).toEqual(Array(4).fill('Ti.UI.View'));
      await screen.close();
      expect(spied.takeCalls()).toEqual([]);
      expect(await spied.survivors()).toEqual([]);
    });

    it('work in a widget that forwards `on` to a view', async () => {
      const spied = await start();
      const screen = await spied.app.open('forwarding');
      await spied.app.tap('#button');
      await screen.close();
      expect(spied.takeCalls()).toEqual(['clicked']);
      expect(spied.takeDisposals()).toEqual(['forwarding', 'gauge/forwarder']);
    });

    it.each([
      [false, 'app dispose undefined'],
      [true, 'app dispose by hand'],
    ])('exports.dispose runs once (called by hand: %s)', async (byHand, call) => {
      const spied = await start();
      const screen = await spied.app.open('ownDispose', { byHand });
      const closed = jest.fn();
      screen.controller.on('closed', closed);
      await screen.close();
      expect(spied.takeCalls()).toEqual([call]);
      expect(closed).toHaveBeenCalledTimes(1);
      expect(spied.ping()).toEqual([]);
    });

    it('exports.dispose disposes the controller when it is called with the window open', async () => {
      const spied = await start();
      (await spied.app.open('ownDispose')).controller.dispose('early');
      expect(spied.takeCalls()).toEqual(['app dispose early']);
      expect(spied.ping()).toEqual([]);
    });

    it("exports.destroy is called, and the bindings that it hides from Alloy's are released", async () => {
      const spied = await start();
      await spied.visit('ownDestroy');
      expect(spied.takeCalls()).toEqual(['app destroy']);
      expect(await spied.survivors()).toEqual([]);
    });
  });

  it('a controller that throws as it is made does not disturb the next', async () => {
    const spied = await start();
    await expect(spied.app.open('broken')).rejects.toThrow('broken');
    await spied.visit('table');
    expect(spied.takeDisposals()).toEqual(['row', 'row', 'table']);
  });
}

module.exports = { describeOwnership };
