// The code of docs/offline-recipes.md, against the real servers on loopback.
const http = require('node:http');
const { launchEmpty } = require('ti-anneal/testing');
const { PAGES } = require('../docs/pages');
const { toDeviceCode } = require('../docs/run-examples');
const { plain, PLATFORMS, stopLater } = require('../io/support/devices');
const { serve, serveJson } = require('../io/support/servers');
const { serveReal } = require('./support/real-servers');

const { blocks } = PAGES.find(({ name }) => name === 'docs/offline-recipes.md');
const { feathers, couch } = serveReal();
const jsonServer = serveJson({ notes: [] });

/** A request by someone else. */
async function ask({ host }, method, path, json) {
  const headers = { 'Content-Type': 'application/json' };
  return (
    await fetch(`http://${host}${path}`, { method, headers, body: JSON.stringify(json) })
  ).json();
}

/** The phone of the running test. Its requests go through the relay, which can drop them. */
let current;

const relay = serve(async (request, response) => {
  const { network, server } = current;
  const drop = () => response.socket.resetAndDestroy();
  if (network === 'down' || current.requestsLeft-- <= 0) return drop();
  const { method, url, headers } = request;
  const forwarded = http.request(`http://${server.host}${url}`, { method, headers }, (reply) => {
    if (network === 'losing replies') return reply.resume().on('end', drop);
    reply.pipe(response.writeHead(reply.statusCode, reply.headers));
  });
  request.pipe(forwarded);
});

class Phone {
  /** 'up', 'down' or 'losing replies'. It goes down by itself after `requestsLeft`. */
  network = 'up';
  requestsLeft = Infinity;
  modules = new Map();

  async start(platform, server) {
    this.server = server;
    this.app = stopLater(await launchEmpty({ platform, allowHosts: [relay.host] }));
    current = this;
    return this;
  }

  require = (id) => {
    const block = blocks.find(({ file }) => file === `app/lib/${id}.js`);
    if (!block) return this.app.require(id);
    if (!this.modules.has(id)) {
      const module = { exports: {} };
      this.modules.set(id, module);
      const code = toDeviceCode(block.code, block.file).replace('https://example.com', relay.url);
      const source = `(function (module, exports, require) {${code}\n})`;
      this.app.evaluate(source)(module, module.exports, this.require);
    }
    return this.modules.get(id).exports;
  };

  async restart() {
    await this.app.restart();
    this.modules.clear();
    Object.assign(this, { network: 'up', requestsLeft: Infinity });
  }

  async run(promise) {
    const result = await this.app.until(promise, 600000);
    await this.app.settle();
    return result;
  }
}

const textsOf = (notes) =>
  plain(notes)
    .map(({ text }) => text)
    .sort();
const numbered = (count) => Array.from({ length: count }, (_, index) => `n${100 + index}`);

describe.each(PLATFORMS)('on %s', (platform) => {
  describe.each([
    ['Feathers', feathers, 'feathers-pages'],
    ['json-server', jsonServer, 'linked-pages'],
  ])('%s', (_, server, recipe) => {
    const firstPage = async () => ask(server, 'GET', '/notes').then((body) => body.data ?? body);

    afterEach(async () => {
      for (let notes = await firstPage(); notes.length > 0; notes = await firstPage())
        for (const { id } of notes) await ask(server, 'DELETE', `/notes/${id}`);
    });

    async function createWithLostReply(phone, classFor) {
      phone.network = 'losing replies';
      const [note] = await phone.run(new (classFor())({ text: 'milk' }).save());
      phone.network = 'down';
      await phone.run(note.save({ text: 'oat milk' }));
      await phone.restart();
      expect(await phone.run(classFor().endpoint.flush())).toBe(0);
      return textsOf(await firstPage());
    }

    it('gets no duplicate from a lost reply with newId', async () => {
      const phone = await new Phone().start(platform, server);
      expect(await createWithLostReply(phone, () => phone.require('note').Note)).toEqual([
        'oat milk',
      ]);
    });

    it('gets one without it', async () => {
      const phone = await new Phone().start(platform, server);
      function classFor() {
        const { restIO, sqliteIO } = phone.require('ti-anneal/io');
        const endpoints = { local: sqliteIO('notes'), remote: restIO(`${relay.url}/notes`) };
        const endpoint = phone.require('ti-anneal/offline').offlineIO(endpoints);
        return Object.assign(phone.require('ti-anneal').attributes({ text: '' }), { endpoint });
      }
      expect(await createWithLostReply(phone, classFor)).toEqual(['milk', 'oat milk']);
    });

    it('is pulled page by page through a restart, and a deleted note goes', async () => {
      for (const text of numbered(45)) await ask(server, 'POST', '/notes', { id: text, text });
      const phone = await new Phone().start(platform, server);
      async function pull() {
        const notes = new (phone.require('note').Note.Collection)();
        return [await phone.run(phone.require(recipe).pullNotes(notes)), textsOf(notes)];
      }
      phone.requestsLeft = 1;
      expect(await pull()).toEqual([false, numbered(20)]);
      await phone.restart();
      phone.requestsLeft = 2;
      expect(await pull()).toEqual([true, numbered(45)]);
      await phone.restart();
      await ask(server, 'DELETE', '/notes/n144');
      expect(await pull()).toEqual([true, numbered(44)]);
    });
  });

  describe('CouchDB', () => {
    beforeEach(() => ask(couch, 'PUT', '/notes'));
    afterEach(() => ask(couch, 'DELETE', '/notes'));

    const onServer = async () =>
      textsOf(
        (await ask(couch, 'GET', '/notes/_all_docs?include_docs=true')).rows.map(({ doc }) => doc),
      );

    it('takes a chain of offline writes, each with the revision of the one before', async () => {
      const phone = await new Phone().start(platform, couch);
      const { Note } = phone.require('couch');
      phone.network = 'losing replies';
      const [kept] = await phone.run(new Note({ text: 'a' }).save());
      phone.network = 'down';
      const [gone] = await phone.run(new Note({ text: 'x' }).save());
      for (const text of 'bc')
        for (const note of [kept, gone]) await phone.run(note.save({ text }));
      await phone.run(gone.destroy());
      await phone.restart();
      const before = phone.app.requests.length;
      expect(await phone.run(phone.require('couch').Note.endpoint.flush())).toBe(0);
      expect(await onServer()).toEqual(['c']);
      // Two look-ups, one create, four updates and a destroy: none has met a conflict.
      expect(phone.app.requests.slice(before).length).toBeLessThanOrEqual(8);
    });

    it('gives its changes and deletions, and settles a conflict', async () => {
      for (const text of numbered(25)) await ask(couch, 'POST', '/notes', { _id: text, text });
      const phone = await new Phone().start(platform, couch);
      const { Note, pullNotes } = phone.require('couch');
      const notes = new Note.Collection();
      await phone.run(pullNotes(notes));
      expect(textsOf(notes)).toEqual(numbered(25));

      await ask(couch, 'DELETE', `/notes/n124?rev=${notes.get('n124')._rev}`);
      await ask(couch, 'PUT', '/notes/n100', { _rev: notes.get('n100')._rev, text: 'theirs' });
      await phone.run(notes.get('n100').save({ text: 'mine' }));
      await phone.run(Note.endpoint.flush());
      phone.requestsLeft = 1;
      expect(await phone.run(pullNotes(notes))).toBe(true);
      const expected = ['mine', ...numbered(24).slice(1)];
      expect([textsOf(notes), await onServer()]).toEqual([expected, expected]);
    });
  });

  it("a photo's bytes reach multer through the queue", async () => {
    const { host } = feathers;
    const app = stopLater(await launchEmpty({ platform, allowHosts: [host] }));
    const { restIO, sqliteIO } = app.require('ti-anneal/io');
    const Photo = app.require('ti-anneal').attributes({ title: '', tags: [], image: null });
    const endpoints = { local: sqliteIO('photos'), remote: restIO(`http://${host}/uploads`) };
    Photo.endpoint = app.require('ti-anneal/offline').offlineIO(endpoints);
    const bytes = Buffer.from([0, 255, 13, 10, 128]).toString('base64');
    const photo = new Photo({
      title: 'é',
      tags: ['a', 'b'],
      image: app.Ti.Utils.base64decode(bytes),
    });
    await app.until(photo.save().then(() => Photo.endpoint.flush()));
    expect(plain(photo)).toEqual({
      id: 1,
      title: 'é',
      tags: ['a', 'b'],
      image: `application/octet-stream ${bytes}`,
    });
  });
});

it("the servers' lock records no download address, so it works with any registry", () => {
  const { packages } = require('./fixtures/servers/package-lock.json');
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
});
