// The leak finder's verdict and diagnosis, as an assertion for users' own tests.
import { inspect } from 'node:util';
import type { CompiledApp } from '../build/compiled-app';
import { boot, type BootOptions } from '../driver/boot';
import type { HeadlessApp } from '../driver/headless-app';
import { Screen } from '../driver/screen';
import { collectGarbage } from '../heap/collect';
import { snapshotApps } from '../leaks/diagnosis/app-heap';
import { diagnose } from '../leaks/diagnosis/diagnose';
import { sizeOf } from '../leaks/output/summary';
import { formatLeak } from '../leaks/output/text';
import { withoutSecrets } from '../leaks/secrets';
import { Sources } from '../leaks/trace/sources';
import { Tracer } from '../leaks/trace/tracer';
import { explainHolds } from './native-holds';

interface Watch {
  app: HeadlessApp;
  compiled: CompiledApp;
  tracer: Tracer;
  visit: number;
}

const watches = new WeakMap<Screen, Watch>();

/**
 * @internal Boots an app with traced code. What is made from one `app.open` until the next belongs
 * to that screen.
 */
export async function bootTraced(
  compiled: CompiledApp,
  options: BootOptions,
  onStop?: () => void,
): Promise<HeadlessApp> {
  const tracer = new Tracer(Sources.of(compiled));
  const app = await boot(tracer.sources.compiled, options, tracer.observer, onStop);
  const open = app.open.bind(app);
  app.open = async (...args) => {
    const visit = ++tracer.census.visit;
    if (app.device.holds) app.device.holds.visit = visit;
    const screen = await open(...args);
    watches.set(screen, { app, compiled, tracer, visit });
    return screen;
  };
  return app;
}

function watchOf(screen: Screen): Watch {
  if (!(screen instanceof Screen))
    throw new TypeError(
      `Expected the screen that app.open() resolves to, not ${inspect(screen, { depth: -1 })}.`,
    );
  const watch = watches.get(screen);
  if (!watch)
    throw new Error(
      `The screen "${screen.name}" was not watched. Launch the app without traceLeaks: false.`,
    );
  if (!watch.app.running)
    throw new Error('The app is no longer running, so nothing can be said about its screens.');
  if (screen.isOpen)
    throw new Error(`The screen "${screen.name}" is still open. Await screen.close() first.`);
  return watch;
}

/** Why a closed screen is still in memory, if it is. */
async function explain(screen: Screen): Promise<string | undefined> {
  const { app, visit } = watchOf(screen);
  await app.settle();
  const holds = await explainHolds(app, visit);
  await app.device.holds?.letGo(collectGarbage);
  const causes = [...(await leaksOf(screen)), ...holds];
  if (causes.length === 0) return undefined;
  return [`The screen "${screen.name}" was not collected.`, ...causes].join('\n\n');
}

async function leaksOf(screen: Screen): Promise<string[]> {
  const { app, compiled, tracer, visit } = watchOf(screen);
  const survivors = await tracer.census.survivors(app.device, (each) => each === visit);
  if (survivors.length === 0) return [];
  const [heap] = await snapshotApps([{ compiled, device: app.device, tracer, survivors }]);
  return diagnose(heap, visit).map(({ leak }) =>
    formatLeak(withoutSecrets(leak), [`Keeps: ${sizeOf(leak)}.`]),
  );
}

/**
 * Forces a garbage collection, and rejects with the diagnosis if a controller or view of a closed
 * screen survives it.
 */
export async function assertCollected(screen: Screen): Promise<void> {
  const explanation = await explain(screen);
  if (explanation) throw new Error(explanation);
}

/** For `expect.extend`, which then has `await expect(screen).toBeCollected()`. */
export const matchers = {
  async toBeCollected(screen: Screen): Promise<{ pass: boolean; message(): string }> {
    const explanation = await explain(screen);
    return {
      pass: !explanation,
      message: () =>
        explanation ?? `The screen "${screen.name}" was collected, and was expected to leak.`,
    };
  },
};

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how @types/jest is told about a matcher
  namespace jest {
    interface Matchers<R> {
      toBeCollected(): Promise<R>;
    }
  }
}
