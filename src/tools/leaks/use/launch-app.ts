// Launches an app for the finder, so that each launch with the same steps does the same.
import { FINDER_GLOBAL } from '../../../probe/mark-names';
import { isModelScript } from '../../build/alloy/generated-code';
import type { CompiledApp } from '../../build/compiled-app';
import { boot } from '../../driver/boot';
import { routesOf } from '../../driver/har';
import type { HeadlessApp } from '../../driver/headless-app';
import { INTERCEPTOR, type Interceptor } from '../../headless/network/routes';
import type { Observer } from '../../headless/observer';
import type { Table } from '../../headless/types';
import { type FullConfig, screenConfig } from '../config';
import type { Session } from './session';
import type { Start, Step } from './steps';

/** What all launches of one run have in common. */
export interface Stage {
  compiled: CompiledApp;
  config: FullConfig;
  /** Where the app's clock starts. */
  now: number;
  /** Called before each step, and with nothing before a launch. */
  beforeStep?(step?: Step): void;
  /** Called when the app has settled after a step, its launch, a forced close or a wait. */
  afterStep?(label: string, session: Session): void;
  /** Hears what the finder's own observer hears. */
  observer?: Observer;
}

/** A linear congruential generator, with the constants of Numerical Recipes. */
function seededRandom(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** With the usual ten frames, an error deep in a library would not show the app's line. */
const STACK_DEPTH = 50;

const PREPARATION: Observer = {
  context(global) {
    (global.Math as Table).random = seededRandom();
    (global.Error as Table).stackTraceLimit = STACK_DEPTH;
    // An app's own watcher would add timers, listeners and views to what is judged.
    Object.defineProperty(global, FINDER_GLOBAL, { value: true });
  },
};

/** One observer that tells several. Each `transform` gets the result of the one before. */
function combine(observers: Observer[]): Observer {
  const combined: Record<string, unknown> = {};
  for (const name of new Set(observers.flatMap(Object.keys))) {
    const hooks = observers.flatMap(
      (each) => (each as Record<string, (...args: unknown[]) => void>)[name] ?? [],
    );
    combined[name] = (...args: unknown[]): void => hooks.forEach((hook) => hook(...args));
  }
  combined.transform = (code: string, file: string): string =>
    observers.reduce((text, each) => each.transform?.(text, file) ?? text, code);
  return combined;
}

/** What a session adds to a launch. */
export interface Fittings {
  observers: Observer[];
  /** It is read for each request, so the caller can change what is in it. */
  allowHosts: string[];
  intercept: Interceptor;
  /** Members for Ti.Media. The config file's win. */
  pickers: Table;
}

export function launchApp(
  { config, now, observer = {} }: Stage,
  compiled: CompiledApp,
  { configured, withoutIndex, blanks = [], standIns, phone }: Start,
  { observers, allowHosts, intercept, pickers }: Fittings,
): Promise<HeadlessApp> {
  const own = (configured && screenConfig(config, configured)) || {};
  const modules = { ...config.modules, ...own.modules };
  if (withoutIndex) modules['Ti.UI'] = { ...(modules['Ti.UI'] as object), hasSession: false };
  if (phone && compiled.platform === 'ios')
    modules['Ti.Platform.DisplayCaps'] ??= {
      platformWidth: phone.width,
      platformHeight: phone.height,
    };
  modules['Ti.Media'] = { ...pickers, ...(modules['Ti.Media'] as object) };
  // The first route that matches wins, so the screen's come first.
  const ownRoutes = routesOf(own.routes, config.dir);
  const routes = {
    ...ownRoutes,
    ...routesOf(config.routes, config.dir),
    ...ownRoutes,
    [INTERCEPTOR]: intercept,
  };
  const madeUp = Object.fromEntries(blanks.map((name) => [name, 'example']));
  const properties = { ...madeUp, ...config.properties, ...own.properties };
  const options = {
    now,
    locale: config.locale,
    allowHosts,
    modules,
    routes,
    properties,
    standIns,
    standInsEmit: true,
    ignoresCase: true,
    failOnError: false,
  };
  return boot(compiled, options, combine([PREPARATION, ...observers, observer]));
}

/** A model that does not load is passed over: the screen that needs it will show why. */
export function loadModels(app: HeadlessApp): void {
  for (const file of app.device.bundle.files.filter(isModelScript)) {
    try {
      app.require(file);
    } catch {
      continue;
    }
  }
}
