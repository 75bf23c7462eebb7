const { Messenger } = require('ti-anneal');
const { countSurvivors } = require('../support/gc');

const ENDINGS = {
  'stopListening()': (source, listener) => listener.stopListening(),
  'stopListening(source)': (source, listener) => listener.stopListening(source),
  'stopListening(null, name, handler)': (source, listener, handler) =>
    listener.stopListening(null, 'x', handler),
  "the listener's dispose()": (source, listener) => listener.dispose(),
  'off()': (source) => source.off(),
  'off(name)': (source) => source.off('x'),
  'off(null, handler)': (source, listener, handler) => source.off(null, handler),
  'off(null, null, listener)': (source, listener) => source.off(null, null, listener),
  "the source's dispose()": (source) => source.dispose(),
};

describe.each([1, 40])('with %d other listeners on the source', (crowd) => {
  const kept = [];

  /**
   * Keeps one side of a subscription for good, and gives weak references to the other side and the
   * handler.
   */
  function subscribe(keep, end, method = 'listenTo') {
    const source = new Messenger();
    const listener = new Messenger();
    const handler = () => {};
    for (let index = 0; index < crowd; index++) new Messenger().listenTo(source, 'x y', () => {});
    listener.listenTo(new Messenger(), 'z', () => {});
    listener[method](source, 'x', handler);
    listener.listenTo(new Messenger(), 'z', () => {});
    // These make the source build its index and its dispatch list.
    source.off(null, () => {}).trigger('x');
    end(source, listener, handler);
    kept.push(keep === 'source' ? source : listener);
    return [new WeakRef(keep === 'source' ? listener : source), new WeakRef(handler)];
  }

  const bothWays = (end, method) => [
    ...subscribe('source', end, method),
    ...subscribe('listener', end, method),
  ];

  it('a live subscription keeps its listener and its handler', async () => {
    expect(await countSurvivors(subscribe('source', () => {}))).toBe(2);
    expect(await countSurvivors(subscribe('listener', () => {}).slice(1))).toBe(1);
  });

  it.each(Object.keys(ENDINGS))('neither side refers to the other after %s', async (ending) => {
    expect(await countSurvivors(bothWays(ENDINGS[ending]))).toBe(0);
  });

  it('Backbone issue 3226: neither refers to the other once listenToOnce has fired', async () => {
    expect(await countSurvivors(bothWays(() => {}, 'listenToOnce'))).toBe(0);
  });
});

it('keeps neither the arguments of a trigger nor those of one that threw', async () => {
  const source = new Messenger()
    .on('fine', () => {})
    .on('failing', () => {
      throw 'boom';
    });
  const send = (name, count) => {
    const value = {};
    try {
      source.trigger(name, ...Array(count).fill(value));
    } catch (error) {
      expect(error).toBe('boom');
    }
    return new WeakRef(value);
  };
  expect(
    await countSurvivors([
      send('fine', 1),
      send('fine', 6),
      send('failing', 1),
      send('failing', 6),
    ]),
  ).toBe(0);
  const held = [];
  source.on('fine', (value) => held.push(value));
  expect(await countSurvivors([send('fine', 1)])).toBe(1);
});
