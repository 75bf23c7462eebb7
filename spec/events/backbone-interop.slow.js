const { attributes, Events, Messenger } = require('ti-anneal');
const { countSurvivors } = require('../support/gc');
const BACKBONES = require('./backbones');

const Note = attributes({ text: '' });
const KIT_SOURCES = [
  ['a Messenger', () => new Messenger()],
  ['a plain object with Events', () => Object.assign({}, Events)],
  ['a record', () => new Note()],
];

it('covers the five Backbones of Alloy', () => {
  expect(BACKBONES.map(([, Backbone]) => Backbone.VERSION)).toEqual([
    '0.9.2',
    '1.1.2',
    '1.3.3',
    '1.4.0',
    '1.6.0',
  ]);
});

describe.each(BACKBONES)('a kit listener of a Backbone %s model', (version, Backbone) => {
  it('hears its events with their arguments, on the listener', () => {
    const model = new Backbone.Model();
    const listener = new Messenger();
    const spy = jest.fn();
    listener.listenTo(model, { 'change:a': spy, all: (name) => spy(name) });
    model.set({ a: 1 });
    expect(spy.mock.calls.map((args) => args.slice(0, 2))).toEqual([
      [model, 1],
      ['change:a'],
      ['change'],
    ]);
    expect(spy.mock.contexts[0]).toBe(listener);
  });

  it('hears each name once with listenToOnce', () => {
    const model = new Backbone.Model();
    const spy = jest.fn();
    new Messenger().listenToOnce(model, 'a b', spy);
    model.trigger('a').trigger('a b').trigger('b');
    expect(spy).toHaveBeenCalledTimes(2);
  });

  it('stops by source, name or handler, and leaves the handlers of others', () => {
    const model = new Backbone.Model();
    const listener = new Messenger();
    const spy = jest.fn();
    const other = jest.fn();
    model.on('x', other);
    new Messenger().listenTo(model, 'x', other);
    for (const args of [
      [],
      [model],
      [model, 'x'],
      [null, 'x'],
      [null, null, spy],
      [model, { x: spy }],
    ]) {
      listener
        .listenTo(model, 'x', spy)
        .stopListening(model, 'y')
        .stopListening(new Backbone.Model());
      model.trigger('x');
      listener.stopListening(...args);
      model.trigger('x');
    }
    expect(spy.mock.calls.length).toBe(6);
    expect(other.mock.calls.length).toBe(24);
  });

  it('is ended by the model', () => {
    const model = new Backbone.Model();
    const listener = new Messenger();
    const spy = jest.fn();
    const ways = [[], ['x'], [null, null, listener], ['x', null, listener]];
    for (const args of ways) {
      listener.listenTo(model, 'x', spy);
      model
        .trigger('x')
        .off(...args)
        .trigger('x');
    }
    expect(spy).toHaveBeenCalledTimes(ways.length);
  });

  // 0.9.2 compares handlers by identity only, and the kit gives it a relay.
  it("is ended by the model's off(name, handler), except on 0.9.2", () => {
    const model = new Backbone.Model();
    const spy = jest.fn();
    new Messenger().listenTo(model, 'x', spy);
    model.off('x', spy).trigger('x');
    expect(spy).toHaveBeenCalledTimes(version === '0.9.2' ? 1 : 0);
  });

  it('is not kept by the model once it stops, nor keeps a model that ended it', async () => {
    const model = new Backbone.Model();
    const listener = new Messenger();
    const listeners = (end) => [new WeakRef(end(new Messenger().listenTo(model, 'x', () => {})))];
    const endedModel = () => {
      const source = new Backbone.Model();
      listener.listenTo(source, 'x', () => {});
      return new WeakRef(source.off());
    };
    expect(await countSurvivors([...listeners((each) => each.stopListening()), endedModel()])).toBe(
      0,
    );
    expect(await countSurvivors(listeners((each) => each))).toBe(1);
  });
});

describe.each(BACKBONES)('Events mixed into a live Backbone %s object', (version, Backbone) => {
  it('keeps its earlier handlers, their order and contexts, and can remove them', () => {
    const object = Object.assign({}, Backbone.Events);
    const context = {};
    const calls = [];
    const early = function () {
      calls.push(this === context ? 'early' : 'wrong context');
    };
    object.on('x', early, context).on('all', () => calls.push('all'));
    Object.assign(object, Events).on('x', () => calls.push('late'));
    object.trigger('x').off('x', early).trigger('x').off().trigger('x');
    expect(calls).toEqual(['early', 'late', 'all', 'late', 'all']);
  });

  it('triggers them with no other call first', () => {
    const spy = jest.fn();
    Object.assign(Object.assign({}, Backbone.Events).on('x', spy), Events).trigger('x', 1);
    expect(spy.mock.calls).toEqual([[1]]);
  });
});

describe.each(BACKBONES.filter(([, Backbone]) => Backbone.Events.listenTo))(
  'a Backbone %s listener',
  (version, Backbone) => {
    const createListener = () => Object.assign({}, Backbone.Events);

    it('keeps its once handlers and can end its earlier listening after it gets Events', () => {
      const object = createListener();
      const source = createListener();
      const spy = jest.fn();
      Object.assign(object.once('x', spy).listenTo(source, 'x', spy), Events)
        .trigger('x')
        .trigger('x');
      source.trigger('x');
      object.stopListening();
      source.trigger('x');
      expect(spy).toHaveBeenCalledTimes(2);
    });

    describe.each(KIT_SOURCES)('of %s', (kind, createSource) => {
      it("hears events in order with the kit's handlers, on the listener", () => {
        const source = createSource();
        const listener = createListener();
        const spy = jest.fn();
        source.on('x', () => spy('first'));
        listener.listenTo(source, 'x y', spy);
        source
          .on('x', () => spy('last'))
          .trigger('x', 1)
          .trigger('y', 2);
        expect(spy.mock.calls).toEqual([['first'], [1], ['last'], [2]]);
        expect(spy.mock.contexts[1]).toBe(listener);
      });

      it('can be the first and second to subscribe', () => {
        const source = createSource();
        const spy = jest.fn();
        createListener().listenTo(source, 'x', spy).listenTo(source, { x: spy });
        createListener().listenTo(source, 'x', spy);
        source.trigger('x');
        expect(spy).toHaveBeenCalledTimes(3);
      });

      it('hears once with listenToOnce', () => {
        const source = createSource();
        const spy = jest.fn();
        createListener().listenToOnce(source, 'x', spy);
        source.trigger('x x');
        expect(spy).toHaveBeenCalledTimes(1);
      });

      it('stops one subscription, then the rest', () => {
        const source = createSource();
        const listener = createListener();
        const spy = jest.fn();
        listener.listenTo(source, 'a b c', spy).stopListening(source, 'a');
        source.trigger('a', 'a').trigger('b', 'b');
        listener.stopListening();
        source.trigger('a b c', 'late');
        expect(spy.mock.calls).toEqual([['b']]);
      });

      it('and the source forget each other, whichever ends it', async () => {
        const source = createSource();
        const listener = createListener();
        const pairs = (end) =>
          [
            [source, createListener()],
            [createSource(), listener],
          ].map(([from, to]) => {
            to.listenTo(from, 'x', () => {});
            end(from, to);
            return new WeakRef(from === source ? to : from);
          });
        const ended = [
          ...pairs((from, to) => to.stopListening(from)),
          ...pairs((from) => from.off()),
          ...pairs((from) => from.off('x')),
        ];
        const controls = pairs(() => {});
        expect(await countSurvivors(ended)).toBe(0);
        expect(controls.filter((ref) => ref.deref())).toHaveLength(2);
      });
    });
  },
);
