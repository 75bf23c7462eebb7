const { Events, logger, Messenger, mixins } = require('ti-anneal');
const _ = require('underscore');

class Mixed {}
mixins(Events)(Mixed);

const MAKERS = {
  'Object.assign': () => Object.assign({}, Events),
  '_.extend': () => _.extend({}, Events),
  'mixins(Events)': () => new Mixed(),
  'a prototype': () => Object.create(Events),
  Messenger: () => new Messenger(),
};

let calls;
const handler = (label) => () => calls.push(label);

beforeEach(() => {
  calls = [];
});

it('is a plain object of methods', () => {
  expect(Object.keys(Events).sort()).toEqual([
    'bind',
    'listenTo',
    'listenToOnce',
    'off',
    'on',
    'once',
    'stopListening',
    'trigger',
    'unbind',
  ]);
  expect(Events.bind).toEqual(Events.on);
  expect(Events.unbind).toEqual(Events.off);
});

describe.each(Object.keys(MAKERS))('Events through %s', (kind) => {
  const make = MAKERS[kind];

  it('shares no state between objects', () => {
    const a = make();
    const b = make();
    const source = make();
    a.on('x', handler('a')).listenTo(source, 'x', handler('a listens'));
    b.trigger('x').off().stopListening();
    make().trigger('x').stopListening();
    a.trigger('x');
    source.trigger('x');
    expect(calls).toEqual(['a', 'a listens']);
  });

  it('chains every method', () => {
    const object = make();
    const other = make();
    const noop = () => {};
    const results = [
      object.off(),
      object.trigger('x'),
      object.stopListening(),
      object.on('x', noop),
      object.on('x'),
      object.once('x', noop),
      object.trigger('x', 1, 2, 3, 4, 5),
      object.listenTo(other, 'x', noop),
      object.listenTo(null, 'x', noop),
      object.listenToOnce(other, 'x', noop),
      object.stopListening(other),
      object.off('x'),
    ];
    expect(results.every((result) => result === object)).toBe(true);
  });

  it('calls the oldest handler first, then those of "all" with the name', () => {
    const object = make()
      .on('all', (...args) => calls.push(args))
      .on('x', handler(1))
      .once('x', handler(2))
      .on('x', handler(3));
    object.trigger('x', 'value').trigger('y');
    expect(calls).toEqual([1, 2, 3, ['x', 'value'], ['y']]);
  });

  it.each([0, 1, 2, 3, 4, 9])('passes exactly %d arguments', (count) => {
    const args = Array.from({ length: count }, (unused, index) => (index % 2 ? index : undefined));
    make()
      .on('x', (...received) => calls.push(received))
      .trigger('x', ...args);
    expect(calls).toStrictEqual([args]);
  });

  it('runs a handler on its context, else on the source, and a listenTo handler on the listener', () => {
    const source = make();
    const listener = make();
    const context = {};
    const spy = jest.fn();
    source
      .on('x', spy)
      .on('x', spy, context)
      .on({ x: spy }, context)
      .once({ x: spy }, context)
      .once('x', spy);
    listener.listenTo(source, 'x', spy).listenToOnce(source, { x: spy });
    source.trigger('x');
    expect(spy.mock.contexts.map((each) => [source, context, listener].indexOf(each))).toEqual([
      0, 1, 1, 1, 0, 2, 2,
    ]);
  });

  it('stays usable after a handler throws', () => {
    const object = make()
      .on('x', handler('before'))
      .once('x', () => {
        throw new Error('boom');
      })
      .on('x', handler('after'));
    expect(() => object.trigger('x')).toThrow('boom');
    object.on('x', handler('new')).trigger('x');
    expect(calls).toEqual(['before', 'before', 'after', 'new']);
  });
});

describe('names', () => {
  it('may be separated by any white space', () => {
    const object = new Messenger().on('a  b\nc', handler('hit'));
    object.trigger('a b').off('a\tc').trigger('a b c');
    expect(calls).toHaveLength(3);
  });

  it('may be the keys of a map, each with several names', () => {
    const map = { 'a b': handler('ab'), c: handler('c'), skipped: undefined };
    new Messenger()
      .on(map)
      .trigger('a b c skipped')
      .off({ a: map['a b'], c: handler('other') })
      .trigger('a b c');
    expect(calls).toEqual(['ab', 'ab', 'c', 'ab', 'c']);
  });

  it.each([
    '__proto__',
    'constructor',
    'toString',
    'hasOwnProperty',
    'length',
    '0',
    '',
    'a:b/c.d',
    '💥',
  ])('may be %j', (name) => {
    const object = new Messenger().on('other', handler('other')).trigger(name);
    object.on(name, handler(name)).trigger(name).off(name).trigger(name);
    expect(calls).toEqual([name]);
  });

  it('may come and go by the thousand without disturbing the others', () => {
    const object = new Messenger().on('kept', handler('kept'));
    for (let index = 0; index < 1000; index++)
      object.once(`reply:${index}`, handler('reply')).trigger(`reply:${index}`);
    object.trigger('kept reply:0');
    expect(calls.slice(999)).toEqual(['reply', 'kept']);
  });
});

describe('once', () => {
  it('fires once for each of several names', () => {
    const source = new Messenger().once('a b', handler('once'));
    new Messenger().listenToOnce(source, 'a b', handler('listen'));
    source.trigger('a a b b');
    expect(calls).toEqual(['once', 'listen', 'once', 'listen']);
  });

  it('does not fire twice when an earlier handler triggers the event again', () => {
    const object = new Messenger();
    object
      .once('x', () => object.trigger('x'))
      .once('x', handler('second'))
      .trigger('x');
    expect(calls).toEqual(['second']);
  });

  it('is cancelled by off with the original handler', () => {
    const cancelled = handler('cancelled');
    new Messenger()
      .once('x', cancelled)
      .once('x', handler('kept'))
      .off('x', cancelled)
      .trigger('x');
    expect(calls).toEqual(['kept']);
  });
});

// Past 16 handlers, a source finds them through an index.
describe.each([0, 40])('among %d other handlers', (crowd) => {
  const crowded = () => {
    const source = new Messenger();
    for (let index = 0; index < crowd; index++) source.on('other', () => {}, {});
    return source;
  };
  const f = function (name) {
    calls.push(`${name}f${this.label}`);
  };
  const g = function (name) {
    calls.push(`${name}g${this.label}`);
  };
  const ALL = ['af1', 'ag1', 'af2', 'bf1', 'bg1', 'bf2'];
  const CASES = [
    ['a', f, 1, /af1/],
    ['a', f, null, /af/],
    ['a', null, 1, /a.1/],
    ['a', null, null, /a/],
    [null, f, 1, /f1/],
    [null, f, null, /f/],
    [null, null, 1, /1/],
    [null, null, null, /./],
  ].map(([name, callback, context, ended]) => ({
    name,
    callback,
    context,
    ended,
    title: `${name}, ${callback && 'f'}, ${context}`,
  }));

  it.each(CASES)('off($title) ends what matches', ({ name, callback, context, ended }) => {
    const contexts = { 1: { label: 1 }, 2: { label: 2 } };
    const source = crowded()
      .on('a b', f, contexts[1])
      .on('a b', g, contexts[1])
      .on('a b', f, contexts[2]);
    source.off(name, callback, contexts[context]).trigger('a', 'a').trigger('b', 'b');
    expect(calls).toEqual(ALL.filter((label) => !ended.test(label)));
  });

  it.each(CASES)(
    'stopListening with name, handler and source ($title) ends what matches',
    ({ name, callback, context, ended }) => {
      const sources = { 1: crowded(), 2: crowded() };
      const listener = new Messenger()
        .listenTo(sources[1], 'a b', f)
        .listenTo(sources[1], 'a b', g)
        .listenTo(sources[2], 'a b', f);
      const bystander = jest.fn();
      new Messenger().listenTo(sources[1], 'a', bystander);
      listener.stopListening(sources[context], name, callback);
      for (const event of ['a', 'b'])
        for (listener.label of [1, 2]) sources[listener.label].trigger(event, event);
      expect(calls).toEqual(ALL.filter((label) => !ended.test(label)));
      expect(bystander).toHaveBeenCalledTimes(1);
    },
  );

  it('a dispatch runs the handlers that were there when it began', () => {
    const source = crowded();
    const removed = handler('removed');
    source.once('x', () => source.off('x', removed).on('x all', handler('added'))).on('x', removed);
    source.trigger('x');
    expect(calls).toEqual(['removed']);
    source.trigger('x');
    expect(calls).toEqual(['removed', 'added', 'added']);
  });
});

describe('listenTo', () => {
  it('can be ended by the source', () => {
    const source = new Messenger();
    const listener = new Messenger();
    const f = handler('f');
    for (const args of [[], ['x'], ['x', f], [null, null, listener]]) {
      listener.listenTo(source, 'x', f);
      source
        .trigger('x')
        .off(...args)
        .trigger('x');
    }
    expect(calls).toHaveLength(4);
  });

  it('works on the listener itself', () => {
    const object = new Messenger();
    object.listenTo(object, 'x', handler('self')).trigger('x').stopListening().trigger('x');
    expect(calls).toEqual(['self']);
  });

  it('leaves nothing on a plain object that JSON or a copy would pick up', () => {
    const source = Object.assign({ value: 1 }, Events);
    const listener = Object.assign({ value: 2 }, Events).listenTo(source, 'x', handler('heard'));
    expect(JSON.stringify([source, listener])).toBe('[{"value":1},{"value":2}]');
    Object.assign({}, listener).stopListening();
    Object.assign({}, source).off();
    source.trigger('x');
    expect(calls).toEqual(['heard']);
  });
});

describe('bad arguments', () => {
  it('refuses a handler that is not a function, by event name, and adds none of the map', () => {
    const object = new Messenger();
    expect(() => object.on({ a: handler('a'), b: 'method' })).toThrow(/"b" must be a function/);
    object.trigger('a');
    expect(calls).toEqual([]);
  });

  it('refuses a source that has no events', () => {
    expect(() => new Messenger().listenTo({}, 'x', () => {})).toThrow(/Cannot listen to "x"/);
  });
});

describe('Messenger', () => {
  it('has a unique, stable string cid', () => {
    const all = Array.from({ length: 50 }, () => new Messenger());
    expect(new Set([...all, ...all].map(({ cid }) => cid)).size).toBe(50);
    expect(typeof all[0].cid).toBe('string');
  });

  it('calls initialize with its arguments, ready for use', () => {
    class Greeter extends Messenger {
      initialize(...args) {
        this.on('x', () => calls.push([typeof this.cid, ...args]));
      }
    }
    new Greeter(1, 2).trigger('x');
    expect(calls).toEqual([['string', 1, 2]]);
  });

  it('ends its handlers and its listening on dispose, which may be repeated', () => {
    const source = new Messenger();
    const messenger = new Messenger()
      .on('x', handler('own'))
      .listenTo(source, 'x', handler('listening'));
    source.on('x', handler('unrelated'));
    messenger.dispose();
    messenger.dispose();
    messenger.trigger('x');
    source.trigger('x');
    expect(calls).toEqual(['unrelated']);
  });
});

describe('logger', () => {
  it('writes to the console until it is switched off', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    logger
      .trigger('warn', 'some-code', 'Some text.', {})
      .off()
      .trigger('warn', 'some-code', 'Unheard.', {});
    const { calls: written } = warn.mock;
    warn.mockRestore();
    expect(written).toEqual([['[ti-anneal] Some text. (some-code)']]);
  });
});

describe('a subscription that takes the place of an ended one', () => {
  it('has its own handler, listener and place in the order', () => {
    const [source, first, second, third] = [1, 2, 3, 4].map(() => new Messenger());
    const calls = [];
    first.listenTo(source, 'x', () => calls.push('first'));
    second.listenTo(source, 'x', () => calls.push('second'));
    first.stopListening();
    third.listenToOnce(source, 'x', function () {
      calls.push(this === third && 'third');
    });
    first.stopListening();
    source.trigger('x').trigger('x');
    expect(calls).toEqual(['second', 'third', 'second']);
  });

  it('does not join a dispatch that is under way', () => {
    const [source, leaving, coming] = [1, 2, 3].map(() => new Messenger());
    const calls = [];
    source.once('x', () => {
      leaving.stopListening();
      coming.listenTo(source, 'x', () => calls.push('coming'));
    });
    leaving.listenTo(source, 'x', () => calls.push('leaving'));
    source.trigger('x');
    expect(calls).toEqual(['leaving']);
  });
});
