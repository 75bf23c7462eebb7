const STATES = { true: 'disposed', false: 'live' };

function describeNavigation(start) {
  describe.each([
    ['NavigationWindow', 'navigation', 'nav'],
    ['Tab', 'tabs', 'first'],
  ])('NavigationStack in a %s', (kind, name, id) => {
    async function startWithStack(depth) {
      const spied = await start();
      const { app } = spied;
      const screen = await app.open(name, { empty: true });
      const { NavigationStack } = app.require('ti-anneal/alloy');
      const stack = screen.controller.own(new NavigationStack(screen.controller[id]));
      const create = (controller = 'bus') => app.global.Alloy.createController(controller);
      const windowCount = app.windows.length;
      const pushed = [];
      while (pushed.length < depth) {
        pushed.push(stack.push(create()));
        await app.settle();
      }
      /**
       * The state of each pushed controller, the stack's length and the number of pushed windows.
       */
      const outcome = async () => {
        await app.settle();
        return {
          controllers: pushed.map(({ disposed }) => STATES[disposed]),
          length: stack.length,
          windows: app.windows.length - windowCount,
        };
      };
      return { app, screen, stack, create, pushed, outcome };
    }

    it('disposes what is popped, and what the user leaves with Back', async () => {
      const { app, stack, outcome } = await startWithStack(3);
      expect(await outcome()).toEqual({
        controllers: ['live', 'live', 'live'],
        length: 3,
        windows: 3,
      });
      stack.pop();
      expect(await outcome()).toEqual({
        controllers: ['live', 'live', 'disposed'],
        length: 2,
        windows: 2,
      });
      await app.back();
      expect(await outcome()).toEqual({
        controllers: ['live', 'disposed', 'disposed'],
        length: 1,
        windows: 1,
      });
    });

    it('pops to the root, and no further', async () => {
      const { screen, stack, outcome } = await startWithStack(3);
      stack.popToRoot();
      stack.popToRoot();
      stack.pop();
      expect(await outcome()).toEqual({
        controllers: ['disposed', 'disposed', 'disposed'],
        length: 0,
        windows: 0,
      });
      expect(screen.controller.disposed).toBe(false);
    });

    it('disposes a controller that is popped while its window is still opening', async () => {
      const { app, stack, create, pushed, outcome } = await startWithStack(0);
      pushed.push(stack.push(create()));
      stack.pop();
      await app.wait(1000);
      expect(await outcome()).toEqual({ controllers: ['disposed'], length: 0, windows: 0 });
    });

    it('spares a controller that is kept alive, also through its <Require>, and can push it again', async () => {
      const { app, stack, create, pushed, outcome } = await startWithStack(1);
      pushed[0].keepAlive();
      pushed.push(stack.push(create('throughRequire')));
      pushed[1].getView().keepAlive();
      await app.settle();
      stack.popToRoot();
      await app.settle();
      stack.push(pushed[0]);
      expect(await outcome()).toEqual({ controllers: ['live', 'live'], length: 1, windows: 1 });
    });

    it('takes its controllers with it', async () => {
      const { screen, pushed } = await startWithStack(2);
      await screen.close();
      expect(pushed.map(({ disposed }) => STATES[disposed])).toEqual(['disposed', 'disposed']);
    });

    it('names what it cannot take', async () => {
      const { stack, create, pushed, outcome } = await startWithStack(1);
      const gone = create();
      gone.dispose();
      expect(() => new stack.constructor({})).toThrow('needs a NavigationWindow or a Tab');
      expect(() => stack.push(pushed[0].getView())).toThrow('needs a controller');
      expect(() => stack.push(create('card'))).toThrow('"card": its root view is not a window');
      expect(() => stack.push(pushed[0])).toThrow('"bus": it is already on the stack');
      expect(() => stack.push(gone)).toThrow('"bus": it has been disposed');
      expect(await outcome()).toEqual({ controllers: ['live'], length: 1, windows: 1 });
    });
  });
}

module.exports = { describeNavigation };
