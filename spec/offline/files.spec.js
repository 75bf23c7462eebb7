// Blobs and files in offline records.
const { boardPhone } = require('./support/board-phone');
const { PLATFORMS } = require('./support/notes-phone');

describe.each(PLATFORMS)('a photo on %s', (platform) => {
  async function withPhoto(offline) {
    const phone = await boardPhone({
      platform,
      tasks: { specs: { title: '', photo: null }, offline },
    });
    const { Filesystem } = phone.Ti;
    const file = Filesystem.getFile(Filesystem.tempDirectory, 'my cat.txt');
    file.write('whiskers');
    phone.server.network = 'down';
    return { phone, file };
  }

  function copiesOn({ Ti: { Filesystem } }) {
    const list = (...path) =>
      Filesystem.getFile(Filesystem.applicationDataDirectory, ...path).getDirectoryListing() ?? [];
    return [...list('anneal-files')].flatMap((folder) => [...list('anneal-files', folder)]);
  }

  it.each(['blob', 'file'])(
    'waits on disk as a %s, goes once as multipart, and is removed',
    async (kind) => {
      const { phone, file } = await withPhoto();
      const task = await phone.add(phone.tasks, {
        title: 'cat',
        photo: kind === 'file' ? file : file.read(),
      });
      await phone.run(task.save({ title: 'my cat' }));
      file.deleteFile();
      await phone.restart();
      await phone.load();
      expect(phone.tasks.at(-1).photo.text).toBe('whiskers');
      await phone.run(phone.tasks.at(-1).save({ title: 'our cat' }));
      expect(copiesOn(phone)).toHaveLength(1);

      phone.server.rewrite = ({ method }) =>
        method === 'POST' ? { json: { id: 4, photo: '/cat.txt' } } : undefined;
      expect(await phone.reconnect()).toBe(0);
      const [create, ...updates] = phone.server.received;
      expect(create.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/);
      expect(create.body).toMatch(/name="title"\s+cat\r\n.*filename="my.*cat.txt".*whiskers/s);
      expect(updates.map(({ json }) => json.photo)).toEqual(['/cat.txt', '/cat.txt']);
      expect([phone.tasks.at(-1).photo, copiesOn(phone)]).toEqual(['/cat.txt', []]);
    },
  );

  it('is not deleted on the server by a later save, if the reply did not name it', async () => {
    const { phone, file } = await withPhoto();
    await phone.run(phone.tasks.get(1).save({ photo: file }));
    phone.server.intercept = () => ({ status: 204 });
    await phone.reconnect();
    await phone.restart();
    await phone.load({ local: true });
    await phone.run(phone.tasks.get(1).save({ title: 'A' }));
    expect(phone.server.received.at(-1).json).toEqual({ id: 1, title: 'A' });
  });

  it.each([
    ['discard', (phone, task) => phone.endpoint.discard(task)],
    ['clear', (phone) => phone.endpoint.clear()],
    ['a merged destroy', (phone, task) => task.destroy()],
    ['a merged save', (phone, task) => task.save({ photo: null })],
  ])('is removed by %s', async (_, giveUp) => {
    const { phone, file } = await withPhoto({ mergeWrites: true });
    const [task] = await phone.run(phone.tasks.get(1).save({ photo: file }));
    expect(copiesOn(phone)).toHaveLength(1);
    await phone.run(giveUp(phone, task));
    expect([copiesOn(phone), file.exists()]).toEqual([[], true]);
  });

  it('leaves no copy when its save fails', async () => {
    const { phone, file } = await withPhoto();
    phone.beforeStatement = (sql) => {
      if (sql.includes('INTO anneal_queue')) throw new Error('the disk is full');
    };
    await expect(phone.add(phone.tasks, { photo: file })).rejects.toThrow('the disk is full');
    expect(copiesOn(phone)).toEqual([]);
  });

  it('gets its write refused if the copy has been deleted', async () => {
    const { phone, file } = await withPhoto();
    await phone.add(phone.tasks, { photo: file });
    const { Filesystem } = phone.Ti;
    Filesystem.getFile(Filesystem.applicationDataDirectory, 'anneal-files').deleteDirectory(true);
    await phone.reconnect();
    expect(phone.endpoint.refusals[0].error.name).toBe('NotFoundError');
    expect(phone.server.received).toEqual([]);
  });
});
