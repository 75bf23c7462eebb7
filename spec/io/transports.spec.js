const { phone, PLATFORMS } = require('./support/devices');

const URL = 'https://example.test/books';
const NOW = new Date('2026-01-11T00:00:00Z');

describe.each([
  ['max-age', { 'Cache-Control': 'max-age=600' }],
  ['Last-Modified', { 'Last-Modified': 'Thu, 01 Jan 2026 00:00:00 GMT' }],
])('a reply with %s', (_, headers) => {
  test.each(PLATFORMS)('is asked for again by the next fetch on %s', async (platform) => {
    let title = 'Emma';
    const routes = { 'GET /books': () => ({ headers, json: [{ id: 1, title }] }) };
    const { app, attributes, restIO } = await phone(platform, { routes, now: NOW });
    class Book extends attributes({ title: '' }) {
      static endpoint = restIO(URL);
    }
    const books = new Book.Collection();
    await app.until(books.fetch());
    title = 'Kim';
    await app.until(books.fetch());
    expect(books.at(0).title).toBe('Kim');
  });
});
