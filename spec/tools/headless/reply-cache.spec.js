const { inBothModes } = require('./modes');

inBothModes('the cache of replies', (mode) => {
  const MINUTE = 60000;
  const FRESH = { 'Cache-Control': 'public, max-age=120' };
  const inMinutes = (minutes) => new Date(mode.app.evaluate('Date.now()') + minutes * MINUTE);

  async function send({ method = 'GET', headers = {}, ...properties } = {}) {
    const client = mode.Ti.Network.createHTTPClient(properties);
    client.open(method, 'https://example.test/news');
    for (const header of Object.entries(headers)) client.setRequestHeader(...header);
    client.send();
    await mode.app.settle();
    return client.responseText;
  }

  function serve(headers) {
    let count = 0;
    mode.options.routes['/news'] = () => ({ headers, body: `reply ${++count}` });
  }

  test.each([
    ['max-age', () => FRESH],
    ['Expires', () => ({ Expires: inMinutes(2).toUTCString() })],
    ['Last-Modified', () => ({ 'Last-Modified': inMinutes(-20).toUTCString() })],
  ])('answers on iOS for as long as %s allows', async (_, headers) => {
    serve(headers());
    await send();
    await mode.app.wait(MINUTE);
    expect(await send()).toBe(mode.either('reply 1', 'reply 2'));
    await mode.app.wait(MINUTE + 1000);
    expect(await send()).toBe(mode.either('reply 2', 'reply 3'));
  });

  test.each([
    ['a reply without a lifetime', {}, {}],
    ['no-store', { 'Cache-Control': 'no-store, max-age=120' }, {}],
    ['cache: false', FRESH, { cache: false }],
    ['a request with no-cache', FRESH, { headers: { 'Cache-Control': 'no-cache' } }],
    ['another variant', { ...FRESH, Vary: 'Accept' }, { headers: { Accept: 'text/plain' } }],
    ['a POST', FRESH, { method: 'POST' }],
  ])('is not used for %s', async (_, headers, second) => {
    serve(headers);
    await send();
    expect(await send(second)).toBe('reply 2');
  });
});
