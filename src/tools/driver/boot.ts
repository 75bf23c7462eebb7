import type { CompiledApp } from '../build/compiled-app';
import { Bundle } from '../headless/engine/bundle';
import { Journal } from '../headless/journal';
import type { Observer } from '../headless/observer';
import type { DeviceOptions } from '../headless/options';
import { Storage } from '../headless/storage/storage';
import { routesOf, type RouteSource, warningsAboutRoutes } from './har';
import { HeadlessApp } from './headless-app';

export interface BootOptions extends Omit<DeviceOptions, 'routes'> {
  /** Answers to HTTP requests: routes, the path of a HAR file, or a list of these. */
  routes?: RouteSource;
  /**
   * With false, uncaught errors only go to `app.errors`. By default they also fail the action
   * during which they happen.
   */
  failOnError?: boolean;
}

/**
 * Starts a compiled app or, without one, a Titanium that has only the kit's runtime. It loads
 * neither Alloy's compiler nor Babel.
 */
export async function boot(
  compiled: CompiledApp | undefined,
  options: BootOptions,
  observer: Observer = {},
  onStop?: () => void,
): Promise<HeadlessApp> {
  const { platform = compiled?.platform ?? 'ios', failOnError = true } = options;
  if (platform !== 'ios' && platform !== 'android')
    throw new TypeError(`The platform must be 'ios' or 'android', not '${platform}'.`);
  if (compiled && compiled.platform !== platform)
    throw new Error(`The app was compiled for ${compiled.platform}, not for ${platform}.`);
  const routes = routesOf(options.routes, process.cwd());
  // A test may change its options while the app runs, so they are copied only if they must be.
  const device = (routes === options.routes ? options : { ...options, routes }) as DeviceOptions;
  const journal = new Journal(options.onLog);
  for (const warning of warningsAboutRoutes(options.routes, process.cwd()))
    journal.log('warn', warning);
  const storage = new Storage(options.properties);
  const app = new HeadlessApp(
    { platform, bundle: Bundle.of(compiled), options: device, observer, journal, storage },
    failOnError,
    onStop,
  );
  try {
    app.device.start();
    await app.settle();
    return app;
  } catch (error) {
    app.stop();
    throw error;
  }
}
