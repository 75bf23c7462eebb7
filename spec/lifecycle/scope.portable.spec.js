const { logger, Messenger, Scope } = require('ti-anneal');

const tick = (milliseconds = 0) => jest.advanceTimersByTime(milliseconds);

// Like an Android proxy: a listener that is removed during a dispatch still runs.
function createProxy() {
  const proxy = {
    listeners: [],
    removals: 0,
    addEventListener: (name, listener) => proxy.listeners.push({ name, listener }),
    removeEventListener(name, listener) {
      proxy.removals++;
      proxy.listeners = proxy.listeners.filter(
        (each) => each.name !== name || each.listener !== listener,
      );
    },
    fire: (name, event) =>
      proxy.listeners.forEach(
        (each) => each.name === name && each.listener({ source: proxy, ...event }),
      ),
  };
  return proxy;
}

function deferred() {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return Object.assign(promise, settlers);
}

async function flushPromises() {
  for (let round = 0; round < 10; round++) await null;
}

describe('Scope', () => {
  let scope, calls, reported;
  const note = (label) => () => calls.push(label);
  const fail = (message) => () => {
    throw new Error(message);
  };

  beforeEach(() => {
    jest.useFakeTimers();
    scope = new Scope();
    calls = [];
    reported = [];
    logger
      .off()
      .on('error', (code, message, { error }) => reported.push(`${code}: ${error.message}`));
  });

  afterEach(() => jest.useRealTimers());

  describe('own', () => {
    it('returns what it is given, and releases newest first', () => {
      const things = [
        note('function'),
        { dispose: note('dispose'), abort: note('not this') },
        { abort: note('abort') },
      ];
      for (const thing of things) expect(scope.own(thing)).toBe(thing);
      expect(calls).toEqual([]);
      scope.dispose();
      expect(calls).toEqual(['abort', 'dispose', 'function']);
    });

    it('releases a thing that was owned twice once', () => {
      scope.own(scope.own(note('released')));
      scope.dispose();
      expect(calls).toEqual(['released']);
    });

    it('releases at once on a disposed scope, and during disposal', () => {
      scope.own(() => scope.own(note('during')));
      scope.dispose();
      scope.own(note('after'));
      expect(calls).toEqual(['during', 'after']);
    });

    it('does not release again what has ended by itself', async () => {
      class Child extends Messenger {
        dispose() {
          calls.push('child');
        }
      }
      scope.own(new Child()).dispose();
      scope.own(Object.assign(Promise.resolve(), { abort: note('promise') }));
      scope.own({ readyState: 4, abort: note('request') });
      await flushPromises();
      scope.dispose();
      expect(calls).toEqual(['child']);
    });

    it('works in initialize', () => {
      class Screen extends Scope {
        initialize(label) {
          this.own(note(label));
        }
      }
      new Screen('released').dispose();
      expect(calls).toEqual(['released']);
    });

    it('names what it cannot take', () => {
      expect(() => scope.own({})).toThrow(
        'own() needs a function, or an object with dispose() or abort(), but got object',
      );
      expect(() => scope.own(null)).toThrow('but got null');
      expect(() => scope.setTimeout('code')).toThrow(
        'setTimeout() needs a function, but got string',
      );
      expect(() => scope.debounce()).toThrow('debounce() needs a function');
      expect(() => scope.guard(() => {})).toThrow('guard() needs a promise');
      expect(() => scope.disposeWith({})).toThrow('disposeWith() needs a window');
      expect(jest.getTimerCount()).toBe(0);
    });
  });

  describe('dispose', () => {
    it('triggers first, with every listener attached, and leaves none', () => {
      const bus = new Messenger();
      scope.own(note('released'));
      scope.listenTo(bus, 'ping', note('ping')).on('ping', note('own ping'));
      scope.on('all', (name) => calls.push(`all ${name}`));
      scope.on('dispose', (target) => {
        calls.push(target === scope && scope.disposed);
        bus.trigger('ping');
      });
      expect(scope.disposed).toBe(false);
      scope.dispose();
      bus.trigger('ping');
      scope.trigger('ping');
      expect(calls).toEqual([true, 'ping', 'all dispose', 'released']);
    });

    it('is safe to repeat and to re-enter, also through a cycle of owners', () => {
      const other = scope.own(new Scope());
      other.own(scope);
      scope.on('dispose', () => scope.dispose()).on('dispose', note('event'));
      scope.own(note('released'));
      other.dispose();
      scope.dispose();
      expect(calls).toEqual(['event', 'released']);
    });

    it('ALOY-1361: runs every clean-up and reports every error', () => {
      const broken = Object.assign(createProxy(), { removeEventListener: fail('source') });
      const healthy = createProxy();
      scope.listenTo(healthy, 'a', note('never')).listenTo(broken, 'a', note('never'));
      scope.on('dispose', fail('handler')).on('dispose', note('handler'));
      [note('third'), note('second'), fail('first')].forEach((cleanUp) => scope.own(cleanUp));
      scope.dispose();
      broken.fire('a');
      expect(calls).toEqual(['handler', 'second', 'third']);
      expect(reported).toEqual([
        'cleanup-failed: handler',
        'cleanup-failed: first',
        'cleanup-failed: source',
      ]);
      expect(healthy.listeners).toEqual([]);
    });

    it('finishes when the logger throws too', () => {
      logger.on('error', fail('strict logger'));
      scope.own(note('released'));
      scope.own(fail('first'));
      scope.dispose();
      expect(calls).toEqual(['released']);
      expect(() => tick()).toThrow('first');
    });

    it('stops its handlers within a dispatch under way', () => {
      const bus = new Messenger();
      const proxy = createProxy();
      const others = [new Scope(), new Scope()];
      bus.on('go', () => scope.dispose());
      scope.listenTo(bus, 'go', note('bus'));
      proxy.addEventListener('go', () => others[0].dispose());
      others[0].listenTo(proxy, 'go', note('proxy'));
      others[1].on('go', () => others[1].dispose()).on('go', note('self'));
      bus.trigger('go');
      proxy.fire('go');
      others[1].trigger('go');
      expect(calls).toEqual([]);
    });

    it('removes each native listener exactly once, and takes no new one', () => {
      const proxy = createProxy();
      scope.listenTo(proxy, 'a b', note('heard')).listenToOnce(proxy, 'c', note('once'));
      scope.stopListening(proxy, 'a');
      proxy.fire('c');
      scope.dispose();
      scope.listenTo(proxy, 'a', note('late')).listenToOnce(proxy, 'a', note('late'));
      expect(proxy.removals).toBe(3);
      expect(proxy.listeners).toEqual([]);
      expect(calls).toEqual(['once']);
    });
  });

  describe('timers', () => {
    it('run with their arguments until they are cancelled or disposed', () => {
      scope.setTimeout((a, b) => calls.push(a + b), 10, 1, 2);
      scope.setTimeout(note('cancelled'), 10)();
      scope.setTimeout(note('too late'), 100);
      const stop = scope.setInterval(note('short'), 20);
      scope.setInterval(note('long'), 30);
      tick(25);
      stop();
      tick(40);
      scope.dispose();
      scope.setInterval(note('after'), 1);
      expect(calls).toEqual([3, 'short', 'long', 'long']);
      expect(jest.getTimerCount()).toBe(0);
    });

    function callAt(paced, times) {
      for (let now = 0; now <= 300; now += 10) {
        if (times.includes(now)) paced(now);
        tick(10);
      }
      return calls.splice(0);
    }

    it('debounce and throttle pace calls', () => {
      const record = (value) => calls.push(value);
      const times = [0, 20, 40, 60, 200];
      expect(callAt(scope.debounce(record, 50), times)).toEqual([60, 200]);
      expect(callAt(scope.debounce(record, 50, true), times)).toEqual([0, 200]);
      expect(callAt(scope.throttle(record, 50), times)).toEqual([0, 40, 60, 200]);
      expect(callAt(scope.throttle(record, 50, { trailing: false }), times)).toEqual([0, 60, 200]);
      expect(callAt(scope.throttle(record, 50, { leading: false }), times)).toEqual([40, 60, 200]);
    });

    it('debounce and throttle keep `this`, and stop on cancel and on dispose', () => {
      const host = {
        label: 'this',
        paced: scope.debounce(function () {
          calls.push(this.label);
        }, 10),
      };
      host.paced();
      tick(10);
      host.paced();
      host.paced.cancel();
      tick(10);
      const throttled = scope.throttle(note('throttled'), 10);
      [host.paced, throttled, throttled].forEach((call) => call());
      scope.dispose();
      throttled();
      expect(calls).toEqual(['this', 'throttled']);
      expect(jest.getTimerCount()).toBe(0);
    });
  });

  describe('guard', () => {
    it('settles as the promise does, and then has nothing to abort', async () => {
      const [good, bad] = [deferred(), deferred()].map((promise) =>
        Object.assign(promise, { abort: note('abort') }),
      );
      scope.guard(good).then((value) => calls.push(value));
      scope.guard(bad).catch((error) => calls.push(error));
      good.resolve('value');
      bad.reject('error');
      await flushPromises();
      scope.dispose();
      expect(calls).toEqual(['value', 'error']);
    });

    it('aborts on dispose, and never settles after it', async () => {
      const request = deferred();
      request.abort = () => request.reject(calls.push('abort'));
      for (const promise of [request, Promise.resolve()])
        scope.guard(promise).finally(note('settled'));
      scope.dispose();
      scope.guard(Promise.reject(new Error('late'))).finally(note('settled'));
      await flushPromises();
      expect(calls).toEqual(['abort']);
    });
  });

  describe('disposeWith', () => {
    let window;

    beforeEach(() => {
      window = createProxy();
      expect(scope.disposeWith(window)).toBe(scope);
    });

    it('waits one tick after the close, whatever stopListening does', () => {
      scope.stopListening();
      window.fire('close');
      expect(scope.disposed).toBe(false);
      tick();
      expect(scope.disposed).toBe(true);
      expect(window.listeners).toEqual([]);
    });

    it('ignores a bubbled close, a restored activity and a window that opens again at once', () => {
      window.fire('close', { source: {} });
      window.fire('close', { _closeFromActivityForcedToDestroy: true });
      tick();
      window.fire('close');
      window.fire('open');
      tick();
      expect(scope.disposed).toBe(false);
    });
  });
});
