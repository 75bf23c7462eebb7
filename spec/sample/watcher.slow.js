const { launch } = require('ti-anneal/testing');
const { routes } = require('../../anneal.config');
const { KIT_DIR } = require('../support/cli');

it.each(['ios', 'android'])(
  "the sample's watcher reports the leaky screen and no other, on %s",
  async (platform) => {
    const app = await launch(KIT_DIR, { platform, routes, traceLeaks: false });
    const reports = () => app.logs.filter(({ message }) => message.includes(' leaks: '));
    try {
      await app.until(
        app.global.Alloy.Collections.library.create({
          title: 'Emma',
          author: 'Jane Austen',
          pages: 4,
        }),
      );
      for (let visit = 0; visit < 2; visit++) {
        for (const button of ['Emma', 'Read now']) await app.tap(button);
        await app.back();
        for (const button of ['Close', 'Add a book']) await app.tap(button);
        await app.back();
      }
      await app.wait(20000);
      expect(reports()).toEqual([]);

      for (const button of ['Memory', 'Open a screen that leaks', 'Close']) await app.tap(button);
      await app.wait(20000);
      expect(reports()).toMatchObject([
        { message: expect.stringContaining('app/controllers/leaky.js:2') },
      ]);
      expect(app.texts()).toContain('Leak in leaky');
    } finally {
      app.stop();
    }
  },
  120000,
);
