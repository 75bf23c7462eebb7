// Titanium's Node-style modules belong to the app, and know nothing of this computer.
/* global Ti */
const { inBothModes, plain } = require('./modes');

inBothModes('Node-style modules', (mode) => {
  test.each([
    ["require('fs').existsSync('/nope')", false],
    [`require('fs').existsSync(${JSON.stringify(__filename)})`, false],
    ["require('path').resolve('a')", '/a'],
    ["require('path').relative('a', '/a/b')", 'b'],
    ["require('path').parse('/a.js') instanceof Object", true],
    ["require('os').tmpdir() === Ti.Filesystem.tempDirectory", true],
    ["require('util').format('%s=%j', 'a', [1])", 'a=[1]'],
    ["new (require('events'))().eventNames() instanceof Array", true],
    ["new (require('string_decoder').StringDecoder)().write(Buffer.from('é'))", 'é'],
    ["Buffer.from('abc').slice(1) instanceof Buffer", true],
    ["Buffer.from('abc').buffer.byteLength", 3],
    ["Buffer.from(new Buffer('abc').toTiBuffer()).toString('hex')", '616263'],
    ["try { require('assert').ok(0) } catch (error) { error instanceof Error }", true],
    ['process.platform === Ti.Platform.osname', true],
  ])('%s is %j', (code, expected) => expect(mode.app.evaluate(code)).toBe(expected));

  test.each([
    "require('util').promisify((done) => done(new Error('oops')))()",
    "require('assert').doesNotReject(Promise.reject(new Error('oops')))",
    "require('fs').promises.readFile('oops')",
    "require('util').callbackify(async () => {})(() => { throw new Error('oops'); })",
  ])("a failure of %s is the app's error", async (code) => {
    mode.app.evaluate(code);
    await expect(mode.app.settle()).rejects.toThrow('oops');
  });

  test('what an app hangs on them is gone after a restart', async () => {
    mode.app.evaluate("require('events').prototype.extra = Buffer.extra = 1");
    await mode.app.restart();
    expect(mode.app.evaluate("new (require('events'))().extra ?? Buffer.extra")).toBeUndefined();
    expect(Buffer.extra).toBeUndefined();
  });

  test('fs sees the files of Ti.Filesystem, and names its paths in errors', async () => {
    const fs = mode.app.require('fs');
    const file = mode.Ti.Filesystem.getFile(mode.Ti.Filesystem.tempDirectory, 'a.txt');
    const descriptor = fs.openSync(file.nativePath, 'w');
    fs.writeSync(descriptor, 'one');
    fs.writeSync(descriptor, 'N', 1);
    fs.closeSync(descriptor);
    expect(file.read().text).toBe('oNe');
    expect(() => fs.rmdirSync('file:///temp')).toThrow("not empty, rmdir 'file:///temp'");
    expect(() => fs.writeFileSync('/app.js', '')).toThrow('EACCES');
    const callback = jest.fn();
    fs.readFile(file.nativePath, 'utf8', callback);
    await mode.app.settle();
    expect(callback).toHaveBeenCalledWith(null, 'oNe');
  });

  test('ticks run before the immediates that wait', async () => {
    const order = mode.app.evaluate(() => {
      const seen = [];
      setImmediate(() => seen.push('immediate'));
      process.nextTick(() => seen.push('tick'));
      return seen;
    });
    await mode.app.settle();
    expect(plain(order)).toEqual(['tick', 'immediate']);
  });

  test('the console counts, groups, and times on the virtual clock', async () => {
    mode.app.evaluate(() => {
      console.time('load');
      console.group();
      console.count();
      console.groupEnd();
      setTimeout(() => console.timeEnd('load'), 30);
      new console.Console(Ti.API).warn('own');
    });
    await mode.app.wait(30);
    expect(mode.app.logs.map(({ message }) => message)).toEqual([
      '  default: 1',
      'own',
      'load: 30ms',
    ]);
  });
});
