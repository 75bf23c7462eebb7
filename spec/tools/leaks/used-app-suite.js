const { leaks } = require('./support');
const { INDEX_LISTENER, LEAKS, RISKS, UNSEEN_LINE, usedProject } = require('./used-app');

module.exports = (platform) =>
  describe(`exploring on ${platform}`, () => {
    let run;

    beforeAll(() => {
      run = leaks(usedProject(), '--platform', platform);
    }, 600000);

    it('exits with 1', () => {
      expect(run).toMatchObject({ status: 1, stderr: '' });
    });

    it.each(LEAKS)('finds $name at its line, with the steps that lead there', (kind) => {
      const { name, file, line, growth, steps, isPile } = kind;
      const screen = run.screen(name);
      expect(screen).toMatchObject({
        status: 'leaked',
        reached: 'exploring',
        leaks: [{ file, line, growth }],
      });
      const [leak] = screen.leaks;
      expect(leak.steps[0]).toBe(`tap '${name}'`);
      expect(leak.steps).toEqual(expect.arrayContaining(steps));
      expect(leak.objectsPerVisit === 0).toBe(Boolean(isPile));
    });

    it.each(LEAKS)('passes the twin of $name', ({ twin }) => {
      expect(run.screen(twin)).toMatchObject({
        status: 'clean',
        reached: 'exploring',
        leaks: [],
        caveats: [],
      });
    });

    it('passes index, and lists what holds it apart', () => {
      expect(run.screen('index')).toMatchObject({ status: 'clean', passed: true, leaks: [] });
      expect(run.screen('index').holders).toContainEqual(expect.objectContaining(INDEX_LISTENER));
    });

    it("opens a screen that it did not reach through the app's own helper", () => {
      const caveats = [expect.stringContaining('opened directly')];
      expect(run.screen('members')).toMatchObject({
        status: 'leaked',
        reached: 'directly',
        caveats,
      });
      expect(run.screen('membersRepaired')).toMatchObject({ status: 'clean', caveats });
    });

    it('warns of a view that is given its parent, and not of its twin', () => {
      const { name, file, line } = RISKS.parentSymbol;
      expect(run.screen(name).status).toBe('clean');
      expect(run.report.warnings).toEqual([
        expect.stringMatching(`^${file}:${line}: .*__parentSymbol.*iOS`),
      ]);
    });

    it('has a caveat on a function that a native module is given and never gives back', () => {
      const { name, twin, file, line } = RISKS.nativeCallback;
      expect(run.screen(name)).toMatchObject({
        status: 'clean',
        caveats: [expect.stringContaining(`${file}:${line}`)],
      });
      expect(run.screen(twin)).toMatchObject({ status: 'clean', caveats: [] });
    });

    it('notes the handlers that throw', () => {
      const error = { line: 2, reason: 'out of order', step: "tap 'Crash'" };
      expect(run.report.thrown).toEqual([
        { file: 'app/controllers/besideAThrow.js', ...error },
        { file: 'app/controllers/besideAThrowRepaired.js', ...error },
      ]);
    });

    it('names the one line that starts a timer and never ran', () => {
      expect(run.report.unseen).toEqual([
        { ...UNSEEN_LINE, code: expect.stringContaining('setInterval') },
      ]);
    });

    it('has the ways between the screens', () => {
      expect(run.report.passages).toContainEqual({
        platform,
        from: 'index',
        to: 'form',
        steps: ["tap 'form'"],
      });
    });
  });
