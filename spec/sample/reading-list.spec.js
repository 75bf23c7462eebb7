// Drives the sample app as its user would.
const { compileProject, findNativeHolds, launch } = require('ti-anneal/testing');
const { routes } = require('../../anneal.config');
const { NotesServer } = require('../offline/support/notes-server');
const { KIT_DIR } = require('../support/cli');

const EMMA = { Title: 'Emma', Author: 'Jane Austen', Pages: 4 };
const KIM = { Title: 'Kim', Author: 'Rudyard Kipling' };
const PERSUASION = { Title: 'persuasion', Author: 'Jane Austen' };

describe.each(['ios', 'android'])('the sample on %s', (platform) => {
  let compiled;
  let app;

  beforeAll(async () => {
    compiled = await compileProject(KIT_DIR, { platform });
  });
  beforeEach(async () => {
    app = await launch(compiled, { routes });
  });
  afterEach(() => app.stop());
  afterAll(() => compiled.dispose());

  const titles = () => [...app.find('#section').items].map(({ properties }) => properties.title);

  async function fillIn(values) {
    for (const [accessibilityLabel, value] of Object.entries(values))
      await app.type({ accessibilityLabel }, value);
  }

  async function add(...books) {
    for (const book of books) {
      await app.tap('Add a book');
      await fillIn(book);
      await app.tap('Save');
    }
  }

  it('adds, edits, searches and deletes books, and has them after a restart', async () => {
    expect(app.texts()).toContain('No books yet');
    await add(PERSUASION, KIM, EMMA);
    expect(titles()).toEqual(['Emma', 'Kim', 'persuasion']);
    expect(app.texts()).toEqual(expect.arrayContaining(['0 of 3 finished', 'Saved Emma']));
    await app.wait(3000);
    expect(app.texts()).not.toContain('Saved Emma');

    await app.tap('Emma');
    expect(app.texts().filter((text) => text.startsWith('Also'))).toEqual([
      'Also by this author: persuasion',
    ]);
    await app.tap('Edit');
    await fillIn({ Title: 'Sanditon' });
    await app.tap('Save');
    expect(app.find('#title').text).toBe('Sanditon');
    await app.tap('Close');
    expect(titles()).toEqual(['Kim', 'persuasion', 'Sanditon']);

    await app.type('#search', ' AUSTEN');
    await app.wait(200);
    expect(titles()).toEqual(['persuasion', 'Sanditon']);
    await app.tap('persuasion');
    for (const button of ['Delete', 'Keep', 'Delete', 'Delete']) await app.tap(button);
    expect(titles()).toEqual(['Sanditon']);

    await app.restart();
    expect(titles()).toEqual(['Kim', 'Sanditon']);
    await app.tap('Sanditon');
    expect(app.texts()).toEqual(expect.arrayContaining(['Jane Austen', 'Page 0 of 4']));
    expect(app.logs).toEqual([]);
    expect(app.openResultSets).toEqual([]);
    expect(app.standIns).toEqual([]);
  });

  it('explains what is wrong with a form, and saves nothing until it is right', async () => {
    const problems = () => app.findAll('#problem').map(({ text }) => text ?? '');
    await app.tap('Add a book');
    expect(problems()).toEqual(['', '', '']);
    await app.tap('Save');
    await fillIn({ Pages: '2.5' });
    expect(problems()).toEqual(['A book needs a title.', '', 'Enter a whole number above 0.']);
    await fillIn({ Title: 'Emma', Pages: 'many' });
    await app.tap('Save');
    expect(problems()).toEqual(['', '', expect.stringContaining('"many"')]);
    await fillIn({ Pages: '' });
    expect(problems()).toEqual(['', '', '']);
    await app.back();
    expect(titles()).toEqual([]);
  });

  it('drops an edit that was not saved, and adds a book once when Save is tapped twice', async () => {
    await app.tap('Add a book');
    await fillIn(EMMA);
    await Promise.all([app.tap('Save'), app.tap('Save')]);
    await app.tap('Emma');
    await app.tap('Edit');
    await fillIn({ Title: 'Kim' });
    await app.back();
    expect(app.find('#title').text).toBe('Emma');
    await app.restart();
    expect(titles()).toEqual(['Emma']);
  });

  it('follows a reading session through timers and sensors, and stores it', async () => {
    const { App, Geolocation, Gesture } = app.Ti;
    await add(EMMA);
    await app.tap('Emma');
    await app.tap('Read now');
    await app.wait(61000);
    await app.emit(App, 'paused');
    await app.wait(30000);
    await app.emit(App, 'resumed');
    await app.emit(Gesture, 'shake');
    await app.emit(Geolocation, 'location', { coords: { latitude: 51.4779, longitude: -0.1 } });
    expect(app.texts()).toEqual(
      expect.arrayContaining(['1:01', 'Page 1 of 4', 'Reading at 51.48, -0.10']),
    );
    expect(app.find('#fill').width).toBe('25%');

    await app.back();
    await app.emit(Gesture, 'shake');
    await app.wait(5000);
    await app.restart();
    await app.tap('Emma');
    await app.tap('Read now');
    expect(app.texts()).toEqual(expect.arrayContaining(['1:01', 'Page 1 of 4']));
    for (let page = 0; page < 5; page++) await app.tap('Next page');
    await app.back();
    expect(app.texts()).toContain('Page 4 of 4');
    await app.tap('Close');
    expect(app.texts()).toContain('1 of 1 finished');
  });

  it('shows remote suggestions with loading, error and retry, and adds one', async () => {
    const network = { '*': { status: 503, delay: 100 } };
    app.stop();
    app = await launch(compiled, { routes: network });
    await app.tap('Discover');
    expect(app.texts()).toContain('Loading…');
    await app.wait(100);
    expect(app.texts()).toContain('The suggestions could not be loaded.');

    network['*'] = routes['GET https://openlibrary.org/subjects/*'];
    await app.tap('Try again');
    expect(app.texts()).not.toContain('Try again');
    await app.wait(100);
    expect(app.requests.map(({ url }) => url)).toEqual(
      Array(2).fill('https://openlibrary.org/subjects/classics.json?limit=20'),
    );
    await app.tap('Moby-Dick');
    await app.tap('Moby-Dick');
    expect(app.texts('#table')).toEqual([
      'Middlemarch',
      'George Eliot',
      'Add',
      'Moby-Dick',
      'Herman Melville',
      'On your list',
    ]);
    await app.restart();
    expect(titles()).toEqual(['Moby-Dick']);
  });

  describe('the notes', () => {
    let server;

    beforeEach(async () => {
      server = new NotesServer();
      server.add({ text: 'Lend Emma to Kim' });
      app.stop();
      app = await launch(compiled, { routes: { 'https://notes.example.com/*': server.route } });
      await app.tap('Notes');
    });

    async function write(button, text) {
      await app.tap(button);
      await fillIn({ Note: text });
      await app.tap('Save');
    }

    it('are written with no connection, survive a restart, and are sent later', async () => {
      server.network = 'down';
      await write('Add a note', 'Buy a lamp');
      await app.tap('Lend Emma to Kim');
      await app.tap('Delete');
      await app.restart();
      await app.tap('Notes');
      expect(titles()).toEqual(['Buy a lamp (waiting)']);
      expect(app.texts()).toContain('No connection. Changes waiting: 2.');

      server.network = 'up';
      await app.tap('Send now');
      expect(server.texts).toEqual(['Buy a lamp']);
      expect(titles()).toEqual(['Buy a lamp']);
      expect(app.texts()).toContain('No changes waiting.');
    });

    it('show a refusal, and let the user give the change up', async () => {
      server.intercept = ({ method }) => (method === 'PUT' ? { status: 403 } : undefined);
      await write('Lend Emma to Kim', 'Keep Emma');
      expect(app.texts()).toContain('The server refused a change to a note.');
      await app.tap('Keep Emma (refused)');
      expect(app.texts()).toContain('The server refused this note (status 403).');
      await app.tap('Give up my change');
      expect(titles()).toEqual(['Lend Emma to Kim']);
    });

    it('keep both texts after a conflict', async () => {
      const replies = [{ status: 409 }];
      server.intercept = ({ method }) => (method === 'PUT' ? replies.shift() : undefined);
      await write('Lend Emma to Kim', 'Keep Emma');
      await app.tap('Lend Emma to Kim / Keep Emma');
      expect(server.texts).toEqual(['Lend Emma to Kim / Keep Emma']);
    });
  });

  it('makes native code hold nothing', async () => {
    app.stop();
    app = await launch(compiled, { routes, nativeHolds: 'report' });
    await add(EMMA, PERSUASION);
    for (const target of ['Discover', 'Notes', 'Library', 'Emma', 'Read now'])
      await app.tap(target);
    await app.back();
    await app.tap('Edit');
    await app.back();
    await app.wait(5000);
    expect(await findNativeHolds(app)).toEqual([]);
    await app.tap('Close');
    await app.until(app.windows[0].close());
    expect(await findNativeHolds(app)).toEqual([]);

    // The control.
    app.evaluate(`{
      const view = Ti.UI.createView();
      view.refresh = () => view;
      globalThis.parent = Ti.UI.createView();
      parent.add(view);
      parent.removeAllChildren();
    }`);
    expect(await findNativeHolds(app)).toHaveLength(1);
  });

  it('opens and closes the screen that leaks', async () => {
    await app.tap('Memory');
    await app.tap('Open a screen that leaks');
    expect(app.texts()).toContain('This screen leaks on purpose.');
    await app.tap('Close');
    expect(app.texts()).toContain('Check for leaks');
  });

  it('runs the probe, which finds only the control', async () => {
    // The probe would take rows that arrive meanwhile for a part of the screen that it is visiting.
    await app.wait(100);
    await app.tap('Memory');
    await app.tap('Check for leaks');
    await app.until(() => app.texts().some((text) => text.startsWith('Result')), 600000);
    expect(app.find('#results').text.split('\n')).toEqual([
      'library: clean',
      'discover: clean',
      'book: clean',
      'edit: clean',
      'reading: clean',
      'leaky: leaked (the control, which must leak)',
    ]);
    expect(app.texts()).toContain('Result: clean');
  });
});
