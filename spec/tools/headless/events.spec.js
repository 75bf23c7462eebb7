const { inBothModes } = require('./modes');

const PROXY = { twice: 1, afterOneRemove: 0, removedStillRuns: false };
const COPIES = { twice: 2, afterOneRemove: 1, removedStillRuns: true };

inBothModes('events', (mode) => {
  const { either } = mode;

  describe.each([
    ['a view', () => mode.Ti.UI.createView(), either(PROXY, COPIES)],
    ['Ti.App', () => mode.Ti.App, either({ ...COPIES, afterOneRemove: 0 }, COPIES)],
    ['Ti.Gesture', () => mode.Ti.Gesture, COPIES],
  ])('of %s', (name, make, expected) => {
    test('a listener that is added twice, and removed once', () => {
      const source = make();
      const listener = jest.fn();
      source.addEventListener('ping', listener);
      source.addEventListener('ping', listener);
      source.fireEvent('ping');
      expect(listener).toHaveBeenCalledTimes(expected.twice);
      source.removeEventListener('ping', listener.mockClear());
      source.fireEvent('ping');
      expect(listener).toHaveBeenCalledTimes(expected.afterOneRemove);
    });

    test('a listener that is removed during a dispatch', () => {
      const source = make();
      const listener = jest.fn();
      source.addEventListener('ping', () => source.removeEventListener('ping', listener));
      source.addEventListener('ping', listener);
      source.fireEvent('ping');
      expect(listener).toHaveBeenCalledTimes(Number(expected.removedStillRuns));
    });

    test('removing a function that is no listener', () => {
      const source = make();
      const listener = jest.fn();
      source.addEventListener('ping', listener);
      source.removeEventListener('ping', () => {});
      source.fireEvent('ping');
      expect(listener).toHaveBeenCalledTimes(expected === PROXY ? 0 : 1);
    });

    test('listeners run at once, on the proxy', () => {
      const source = make();
      const listener = jest.fn();
      source.addEventListener('ping', listener);
      source.fireEvent('ping', { count: 2 });
      const [[{ type, count, source: sender }]] = listener.mock.calls;
      expect(type).toBe('ping');
      expect(count).toBe(2);
      expect(sender === source).toBe(true);
      expect(listener.mock.contexts[0] === source).toBe(true);
    });
  });

  function receivedTwice(source, payload) {
    const events = [];
    for (let count = 0; count < 2; count++)
      source.addEventListener('ping', (event) => events.push(event));
    source.fireEvent('ping', payload);
    return events;
  }

  test('a payload is one deep copy on iOS, and a shallow copy for each listener on Android', () => {
    const payload = { nested: { id: 1 } };
    const [first, second] = receivedTwice(mode.Ti.UI.createView(), payload);
    expect(first.nested.id).toBe(1);
    expect(first).not.toBe(payload);
    expect(first === second).toBe(either(true, false));
    expect(first.nested === payload.nested).toBe(either(false, true));
  });

  test('a payload of Ti.App goes through JSON on iOS', () => {
    const [{ when, run }] = receivedTwice(mode.Ti.App, { when: new Date(0), run() {} });
    expect(typeof when).toBe(either('string', 'object'));
    expect(typeof run).toBe(either('undefined', 'function'));
  });

  test('Android writes onto the payload, and lets it override type and source', () => {
    const payload = { type: 'pong', source: 'me' };
    const [{ type, source }] = receivedTwice(mode.Ti.UI.createView(), payload);
    expect(type).toBe(either('ping', 'pong'));
    expect(source === 'me').toBe(either(false, true));
    expect(Object.keys(payload).slice(2)).toEqual(either([], ['bubbles', 'cancelBubble']));
  });

  test.each([
    ['by default', {}, {}, either(1, 0)],
    [
      'with bubbles: once on iOS, and once for each listener on Android',
      { bubbles: true },
      {},
      either(1, 2),
    ],
    ['not with bubbles: false', { bubbles: false }, {}, 0],
    ['not with bubbleParent: false', { bubbles: true }, { bubbleParent: false }, 0],
  ])('bubbling %s', (name, payload, properties, times) => {
    const parent = mode.Ti.UI.createView();
    const child = mode.Ti.UI.createView(properties);
    const listener = jest.fn();
    parent.add(child);
    parent.addEventListener('ping', listener);
    receivedTwice(child, payload);
    expect(listener.mock.calls.map(([{ source }]) => source === child)).toEqual(
      Array(times).fill(true),
    );
  });

  test('a listener that throws is reported on iOS, and reaches the caller on Android', () => {
    const view = mode.Ti.UI.createView();
    const later = jest.fn();
    view.addEventListener('ping', () => {
      throw new Error('oops');
    });
    view.addEventListener('ping', later);
    either(
      expect(() => view.fireEvent('ping')).not,
      expect(() => view.fireEvent('ping')),
    ).toThrow('oops');
    expect(later).toHaveBeenCalledTimes(either(1, 0));
    expect(mode.app.errors.map(({ message }) => message)).toEqual(either(['oops'], []));
  });

  test('only Android has the methods of an emitter, and neither has off', () => {
    const view = mode.Ti.UI.createView();
    const names = ['on', 'once', 'emit', 'removeAllListeners'];
    expect([...names, 'off'].filter((name) => view[name])).toEqual(either([], names));
    if (mode.platform === 'ios') return;
    const heard = [];
    view.on('ping', () => heard.push('on'));
    view.once('ping', () => heard.push('once'));
    view.emit('ping');
    view.emit('ping');
    view.removeAllListeners('ping');
    view.emit('ping');
    expect(heard).toEqual(['on', 'once', 'on']);
  });

  test('addEventListener can be overridden on Android only', () => {
    const view = mode.Ti.UI.createView();
    const override = jest.fn();
    view.addEventListener = override;
    view.addEventListener('ping', () => {});
    expect(override).toHaveBeenCalledTimes(either(0, 1));
  });

  test('iOS copies an object that is assigned to a proxy', () => {
    const book = new (class Book {
      title = 'Emma';
    })();
    const view = mode.Ti.UI.createView({ book });
    expect(view.book.title).toBe('Emma');
    expect(view.book === book).toBe(either(false, true));
    expect(view.book.constructor.name).toBe(either('Object', 'Book'));
  });

  test('a slider reports a value that code wrote as not trusted', async () => {
    const slider = mode.Ti.UI.createSlider({ value: 1 });
    const changes = [];
    slider.addEventListener('change', ({ value, isTrusted }) => changes.push([value, isTrusted]));
    slider.value = 2;
    await mode.app.settle();
    await mode.app.type(slider, 3);
    expect(changes).toEqual([
      [2, false],
      [3, true],
    ]);
  });
});
