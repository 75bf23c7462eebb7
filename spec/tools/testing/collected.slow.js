const { assertCollected, compileProject, launch, matchers } = require('ti-anneal/testing');
const { makeProject } = require('../../support/project');

expect.extend(matchers);

describe('assertCollected', () => {
  let compiled, app;

  beforeAll(async () => {
    compiled = await compileProject(
      makeProject({
        'app/alloy.js': 'Alloy.Globals.drafts = [];',
        'app/views/editor.xml':
          '<Alloy><Window><Button title="Keep" onClick="keep"/><Button title="Next" onClick="next"/></Window></Alloy>',
        'app/controllers/editor.js': `function keep() {
        Alloy.Globals.drafts = Alloy.Globals.drafts || [];
        Alloy.Globals.drafts.push($);
      }
      function next() {
        Alloy.createController('other').getView().open();
      }`,
        'app/controllers/old (2).js': '\nnull.title;',
        'app/widgets/clock/widget.json': '{ "id": "clock" }',
        'app/widgets/clock/views/widget.xml': '<Alloy><Label text="Noon"/></Alloy>',
        'app/views/other.xml': '<Alloy><Window><Label/></Window></Alloy>',
      }),
    );
  });
  beforeEach(async () => (app = await launch(compiled)));
  afterEach(() => app.stop());
  afterAll(() => compiled.dispose());

  async function visit(...taps) {
    const screen = await app.open('editor');
    for (const title of taps) await app.tap(title);
    await screen.close();
    return screen;
  }

  it('passes for a screen that was freed, whatever other visits left', async () => {
    await visit('Keep');
    const screen = await visit();
    await visit('Keep');
    await expect(assertCollected(screen)).resolves.toBeUndefined();
    await expect(screen).toBeCollected();
  });

  it('blames the app alone when several screens are checked at once', async () => {
    const screens = [await visit('Keep'), await visit('Keep'), await visit('Keep')];
    const outcomes = await Promise.allSettled(screens.map((screen) => assertCollected(screen)));
    for (const { reason } of outcomes) {
      expect(reason.message).toContain('Alloy.Globals.drafts');
      expect(reason.message).not.toContain('The test itself');
    }
  });

  it('passes while a window that the screen opened is in use', async () => {
    await expect(await visit('Next')).toBeCollected();
    expect(app.windows).toHaveLength(2);
  });

  it('fails with the line and holder, and with a view that the test itself holds', async () => {
    const screen = await app.open('editor');
    const heldByTheTest = app.find('Next');
    await app.tap('Keep');
    await screen.close();
    const { message } = await assertCollected(screen).catch((error) => error);
    expect(message).toContain('The screen "editor" was not collected.');
    expect(message).toContain(
      'app/controllers/editor.js:3\n  | Alloy.Globals.drafts.push($);\n  Alloy.Globals.drafts\n    → controller editor',
    );
    expect(message).toContain('The test itself');
    expect(heldByTheTest.title).toBe('Next');
  }, 300000);

  it("covers a widget's controller", async () => {
    const screen = await app.open('clock/widget');
    expect(app.texts()).toEqual(['Noon']);
    await screen.close();
    await expect(screen).toBeCollected();
  });

  it('names the mistake in a test, or the line in the app', async () => {
    await expect(app.open('Editor')).rejects.toThrow(
      'The controllers are index, clock/widget, editor, old (2), other.',
    );
    await expect(app.open('old (2)')).rejects.toThrow('at app/controllers/old (2).js:2:');
    await expect(compileProject('.', { platfrom: 'android' })).rejects.toThrow(
      'There is no option "platfrom"',
    );
    await expect(launch(compiled, { deployType: 'production' })).rejects.toThrow(
      'compiled for development',
    );
  });

  it('refuses what it cannot judge', async () => {
    await expect(assertCollected(await app.open('editor'))).rejects.toThrow('is still open');
    await expect(assertCollected(app.open('editor'))).rejects.toThrow(
      'the screen that app.open() resolves to',
    );
    const screen = await visit();
    app.stop();
    await expect(assertCollected(screen)).rejects.toThrow('no longer running');
    app = await launch(compiled, { traceLeaks: false });
    await expect(assertCollected(await visit())).rejects.toThrow('traceLeaks');
  });
});
