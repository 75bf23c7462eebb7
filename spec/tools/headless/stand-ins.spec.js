/* global Ti */
const { inBothModes } = require('./modes');

inBothModes('a stand-in', (mode) => {
  const run = (code) => mode.app.evaluate(`var native = require('com.example.native'); ${code}`);

  test.each([
    'var buffer = Ti.createBuffer({ length: 8 }); while (native.open().read(buffer) > -1);',
    'while (Ti.Network.Socket.createTCP().read(Ti.createBuffer({ length: 8 })) > -1);',
    'var cursor = native.query(); while (cursor.moveToNext());',
    'var reader = native.open(); while (reader.readLine() !== null);',
    'var queue = native.queue(); while (queue.poll());',
    'var stream = native.open(); while (stream.pull() !== -1);',
    'while (!native.isReady());',
    'while (native.busy);',
    'while (!Ti.Platform.is24HourTimeFormat());',
    'for (var view = native.root; view; view = view.superview);',
    'for (var view = native.root(); view; view = view.getOwner());',
  ])('ends the loop in: %s', (code) => expect(run(`${code} 'ended'`)).toBe('ended'));

  test('throws in a loop that no answer ends', () => {
    expect(() => run("while (native.state !== 'done');")).toThrow(
      'A loop waits for com.example.native.state',
    );
  });

  test.each(['exists()', 'existsSync("/a")', 'fileExists("/a")', 'getFile("/a").isDirectory()'])(
    'answers no to %s',
    (question) => expect(run(`native.${question}`)).toBe(false),
  );

  test('has constants that differ', () => {
    expect(run('typeof native.NORMAL_TYPE')).toBe('number');
    expect(run('native.NORMAL_TYPE === native.HYBRID_TYPE')).toBe(false);
  });

  test('can be used wherever the app expects a real one', async () => {
    mode.app.evaluate(() => {
      const native = require('com.example.native');
      const window = Ti.UI.createWindow();
      window.add(native.banner);
      native.banner.add(native.banner);
      window.add(Ti.UI.createTableView({ data: [native.row] }));
      window.add(Ti.UI.createListView({ sections: [native.section()] }));
      const stack = Ti.UI.createNavigationWindow({ window });
      stack.open();
      stack.openWindow(native.viewer());
      Ti.UI.createTabGroup({ tabs: [native.tab()] }).addTab(native.tab());
      Ti.Network.createHTTPClient().open('GET', native.url);
    });
    await mode.app.settle();
    expect(mode.app.windows).toHaveLength(2);
  });
});
