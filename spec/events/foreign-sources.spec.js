const { EventEmitter } = require('node:events');
const { Messenger } = require('ti-anneal');

function createProxy() {
  const emitter = new EventEmitter();
  return Object.freeze({
    addEventListener: (name, handler) => emitter.on(name, handler),
    removeEventListener: jest.fn((name, handler) => emitter.off(name, handler)),
    emit: (...args) => emitter.emit(...args),
    listenerCount: (name) => emitter.listenerCount(name),
  });
}

describe.each([
  ['a Node emitter', () => new EventEmitter()],
  ['an object with addEventListener', createProxy],
])('listening to %s', (kind, create) => {
  it('delivers arguments on the listener, and stops', () => {
    const source = create();
    const listener = new Messenger();
    const spy = jest.fn();
    listener.listenTo(source, 'a b', spy).stopListening(source, 'b');
    source.emit('a', 1, 2);
    source.emit('b');
    listener.dispose();
    expect(spy.mock.calls).toEqual([[1, 2]]);
    expect(spy.mock.contexts[0]).toBe(listener);
    expect(source.listenerCount('a') + source.listenerCount('b')).toBe(0);
  });

  it('removes a listenToOnce handler before it runs, even if it throws', () => {
    const source = create();
    new Messenger().listenToOnce(source, 'x', () => {
      throw new Error('boom');
    });
    expect(() => source.emit('x')).toThrow('boom');
    expect(source.listenerCount('x')).toBe(0);
  });
});

it('removes each native listener exactly once', () => {
  const proxy = createProxy();
  const listener = new Messenger();
  listener.listenToOnce(proxy, 'a', () => listener.stopListening()).listenTo(proxy, 'b', () => {});
  proxy.emit('a');
  listener.stopListening(proxy).dispose();
  expect(proxy.removeEventListener.mock.calls.map(([name]) => name)).toEqual(['a', 'b']);
});

it('keeps nothing of a subscription that the source refused', () => {
  const source = {
    addEventListener() {
      throw new Error('no permission');
    },
    removeEventListener: jest.fn(),
  };
  const listener = new Messenger();
  expect(() => listener.listenTo(source, 'x', () => {})).toThrow('no permission');
  listener.stopListening();
  expect(source.removeEventListener).not.toHaveBeenCalled();
});
