const { inBothModes } = require('./modes');

const GIF_3_BY_2 = Buffer.from('GIF89a\x03\x00\x02\x00'.padEnd(24, '\0')).toString('base64');

inBothModes('files', (mode) => {
  const fileIn = (...parts) =>
    mode.Ti.Filesystem.getFile(mode.Ti.Filesystem.applicationDataDirectory, ...parts);

  test('have dates on the virtual clock', async () => {
    const file = fileIn('a.txt');
    const start = mode.app.evaluate('Date.now()');
    file.write('one');
    await mode.app.wait(500);
    file.append('two');
    expect(file.createdAt().getTime()).toBe(start);
    expect(file.modifiedAt().getTime()).toBe(start + 500);
  });

  test.each(['/data/a.txt', 'file:/data/a.txt', 'appdata-private://a.txt'])(
    'are found as %s',
    (path) => {
      fileIn('a.txt').write('one');
      expect(mode.Ti.Filesystem.getFile(path).read().text).toBe('one');
    },
  );

  test('are renamed within their folder, and moved out of it', () => {
    fileIn('folder').createDirectory();
    fileIn('a.txt').write('one');
    expect(fileIn('a.txt').rename('b.txt')).toBe(true);
    expect(fileIn('b.txt').rename('folder/c.txt')).toBe(false);
    expect(fileIn('b.txt').move('folder/c.txt')).toBe(true);
    expect([...fileIn().getDirectoryListing()]).toEqual(['folder']);
    expect(fileIn('folder', 'c.txt').size).toBe(3);
  });

  test('that are temporary have the same names in every run', () => {
    expect(mode.Ti.Filesystem.createTempFile().nativePath).toBe('file:///temp/tmp000001');
  });

  test('give blobs that know their type, and the size of an image', () => {
    fileIn('a.json').write('{}');
    fileIn('picture').write(mode.Ti.Utils.base64decode(GIF_3_BY_2));
    expect(fileIn('a.json').read().mimeType).toBe('application/json');
    expect(fileIn('a.json').read().imageAsResized(1, 1)).toBeNull();
    const image = fileIn('picture').read();
    expect(image.mimeType).toBe('image/gif');
    expect(image.width).toBe(3);
    expect(image.imageAsResized(30, 20).height).toBe(20);
  });

  test('are read through a stream until it ends', () => {
    const { Filesystem, createBuffer } = mode.Ti;
    fileIn('from').write('abcde');
    const from = fileIn('from').open(Filesystem.MODE_READ);
    const to = fileIn('to').open(Filesystem.MODE_WRITE);
    const buffer = createBuffer({ length: 2 });
    const counts = Array.from({ length: 4 }, () => {
      const count = from.read(buffer);
      if (count > 0) to.write(buffer, 0, count);
      return count;
    });
    expect(counts).toEqual([2, 2, 1, -1]);
    expect(fileIn('to').read().text).toBe('abcde');
    expect(() => fileIn('missing').open(Filesystem.MODE_READ)).toThrow('no such file');
  });

  test('are pumped in chunks', () => {
    const { Stream, createBuffer } = mode.Ti;
    const chunks = [];
    const stream = Stream.createStream({
      source: createBuffer({ value: 'abc' }),
      mode: Stream.MODE_READ,
    });
    Stream.pump(stream, ({ buffer }) => chunks.push(buffer?.toString()), 2);
    expect(chunks).toEqual(['ab', 'c', undefined]);
  });
});

inBothModes('Ti.Buffer and Ti.Codec', (mode) => {
  test('insert bytes, and refuse a range that does not fit', () => {
    const buffer = mode.Ti.createBuffer({ value: 'ad' });
    buffer.insert(mode.Ti.createBuffer({ value: 'abc' }), 1, 1, 2);
    buffer[0] = 65;
    expect(buffer.toString()).toBe('Abcd');
    expect(() => buffer.clone(3, 2)).toThrow('do not fit');
  });

  test.each(['byte', 'short', 'int', 'long', 'float', 'double'])('keep a %s', (type) => {
    const { Codec, createBuffer } = mode.Ti;
    const byteOrder = Codec.BIG_ENDIAN;
    const source = createBuffer({ value: -2, type, byteOrder });
    expect(source[0]).toBeGreaterThan(127);
    expect(Codec.decodeNumber({ source, type, byteOrder })).toBe(-2);
  });

  test.each(['utf8', 'utf16', 'utf16le', 'utf16be', 'latin1'])('keep text as %s', (charset) => {
    const source = mode.Ti.createBuffer({ value: 'spät', type: charset });
    expect(mode.Ti.Codec.decodeString({ source, charset })).toBe('spät');
  });
});
