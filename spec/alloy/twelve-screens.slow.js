// The case for the kit: how many of twelve small screens leak, each opened and closed ten times.
const { collectGarbage } = require('../support/gc');
const { files, SCREENS } = require('./fixtures/twelve-screens');
const { useSpiedApp } = require('./suites/spied-launch');

const except = (...names) => SCREENS.filter((name) => !names.includes(name));

// The recipe needs Backbone 1.x: on Alloy's default it throws.
describe.each(['ios', 'android'])('twelve screens on %s', (platform) => {
  const start = useSpiedApp(files, { platform, backbone: '1.6.0' });

  async function leakingScreens(way, mode) {
    const spied = await start(mode);
    const made = new Map();
    for (const name of SCREENS) {
      await spied.visit(`${way}/${name}`, 10);
      made.set(name, spied.state.made.splice(0));
    }
    await spied.app.wait(1000);
    await collectGarbage();
    return SCREENS.filter((name) => made.get(name).some(({ ref }) => ref.deref()));
  }

  it('all leak under stock Alloy', async () => {
    expect(await leakingScreens('plain', 'stock')).toEqual(SCREENS);
    expect(SCREENS).toHaveLength(12);
  });

  it('ten leak with the hand-written recipe', async () => {
    expect(await leakingScreens('recipe', 'stock')).toEqual(except('bus', 'model'));
  });

  it('those that subscribe around `$` still leak with install() alone', async () => {
    expect(await leakingScreens('plain', 'install')).toEqual(except('boundLabel'));
  });

  it('none leaks with the kit', async () => {
    expect(await leakingScreens('kit', 'install')).toEqual([]);
  });
});
