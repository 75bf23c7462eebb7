// What depends on the version of Backbone.
const { CLEAN_SCREENS } = require('../fixtures/screens');

function describeCore(start, { backbone }) {
  describe.each(['install', 'mixin'])('with %s()', (mode) => {
    it('collects every controller and view of every screen, except the control', async () => {
      const spied = await start(mode);
      const { Alloy } = spied.app.global;
      expect(Alloy.Backbone.VERSION).toBe(backbone);
      Alloy.Collections.instance('note').reset([{ title: 'Buy ink' }]);
      for (const name of CLEAN_SCREENS) await spied.visit(name, 2);
      expect(spied.takeDisposals()).toHaveLength(
        spied.state.made.filter(({ isController }) => isController).length,
      );
      await spied.visit('leaky', 2);
      expect(await spied.survivors()).toEqual(['leaky', 'leaky', 'leaky view', 'leaky view']);
      expect(spied.app.logs).toEqual([]);
    });

    it('hears Backbone objects, kit objects and Ti modules until the window closes', async () => {
      const spied = await start(mode);
      const { app, user } = spied;
      const screens = [await app.open('bus'), await app.open('modules')];
      const fireAll = async (name) => {
        app.require('spy').bus.trigger('ping');
        user.set('name', name);
        await app.emit(app.Ti.App, 'paused');
        await app.emit(app.Ti.Gesture, 'orientationchange');
        await app.emit(app.Ti.Geolocation, 'heading');
        return spied.takeCalls();
      };
      expect(await fireAll('a')).toEqual(['bus', 'bus', 'modules', 'modules', 'modules']);
      expect(await fireAll('b')).toEqual(['bus', 'modules', 'modules', 'modules']);
      for (const screen of screens) await screen.close();
      expect(await fireAll('c')).toEqual([]);
    });

    it('releases the bindings and children of a base controller too', async () => {
      const spied = await start(mode);
      const screen = await spied.app.open('boundChild');
      spied.user.set('name', 'Ada');
      expect(spied.app.texts()).toEqual(['Ada']);
      expect(spied.ping()).toEqual(['card', 'leaf']);
      await screen.close();
      expect(spied.takeDisposals()).toEqual(['boundChild', 'card', 'leaf']);
      expect(await spied.survivors()).toEqual([]);
    });
  });

  it('keeps the handlers and subscriptions that a controller had before mixin(), and ends them', async () => {
    const { app, user } = await start('stock');
    const controller = app.global.Alloy.createController('plain');
    const heard = [];
    controller.on('hello', () => heard.push('hello'));
    controller.listenTo?.(user, 'hello', () => heard.push('user'));
    expect(app.require('ti-anneal/alloy').mixin(controller)).toBe(controller);
    const greet = () => [controller, user].forEach((source) => source.trigger('hello'));
    greet();
    controller.dispose();
    greet();
    expect(heard).toEqual(backbone === '0.9.2' ? ['hello'] : ['hello', 'user']);
  });

  it('ends the handlers of <Model> tags, and spares what a singleton subscribed as it was created', async () => {
    const spied = await start();
    const screen = await spied.app.open('tagHandlers');
    spied.user.set('name', 'Ada');
    await screen.close();
    spied.user.set('name', 'Eve');
    spied.user.trigger('logout');
    expect(spied.takeCalls()).toEqual(['tagHandlers', 'feed']);
  });

  it('goes on working with the hand-written recipe, which throws without the kit on Backbone 0.9.2', async () => {
    const spied = await start();
    await spied.visit('oldRecipe');
    expect(spied.takeCalls()).toEqual(['clean-up']);
    const stockVisit = (await start('stock')).visit('oldRecipe');
    if (backbone === '0.9.2')
      await expect(stockVisit).rejects.toThrow('stopListening is not a function');
    else await stockVisit;
  });
}

module.exports = { describeCore };
