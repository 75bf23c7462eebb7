// What the endpoint holds while its writes wait.
const { countSurvivors } = require('../support/gc');
const { notesPhone } = require('./support/notes-phone');

/** Saves and fetches as a screen would, and never cleans up. Gives a WeakRef to the screen. */
async function visit(phone, listenToEndpoint) {
  const screen = {};
  const handler = () => screen;
  const notes = new phone.Note.Collection().on('change', handler);
  await phone.run(notes.fetch({ context: screen, success: handler }));
  const [note] = await phone.run(
    notes.create({ text: 'milk' }, { context: screen, success: handler }),
  );
  note.on('change', handler);
  await phone.run(note.save({ text: 'tea' }, { headers: () => ({}), screen }));
  if (listenToEndpoint) phone.endpoint.on('change', handler);
  return new WeakRef(screen);
}

it.each([
  ['there is no connection', { error: 'offline' }],
  ['a request hangs', { delay: Infinity }],
  ['the write is refused', { status: 422 }],
])('holds no screen, record or collection while %s', async (_, reply) => {
  const phone = await notesPhone('android');
  phone.server.intercept = ({ method }) => (method === 'GET' ? undefined : reply);
  phone.endpoint.off();
  const screen = await visit(phone, false);
  expect(phone.endpoint.pending).toBeGreaterThan(0);
  expect(await countSurvivors([screen])).toBe(0);
  const control = await visit(phone, true);
  expect(await countSurvivors([control])).toBe(1);
});

it.each(['ios', 'android'])(
  'listens to the platform only while writes wait on %s',
  async (platform) => {
    const phone = await notesPhone(platform);
    const listeners = new Set();
    const source = {
      createHTTPClient: (options) => phone.Ti.Network.createHTTPClient(options),
      addEventListener: (name) => listeners.add(name),
      removeEventListener: (name) => listeners.delete(name),
    };
    Object.assign(phone.app.global.Ti, { App: source, Network: source });
    phone.server.network = 'down';
    await phone.create({ text: 'milk' });
    expect([...listeners]).toEqual(['resumed', 'change']);
    await phone.reconnect();
    expect([...listeners]).toEqual([]);
  },
);
