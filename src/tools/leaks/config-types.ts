import type { Platform } from '../build/project';
import type { DeployType } from '../build/runtime';
import type { RouteSource } from '../driver/har';
import type { HeadlessApp } from '../driver/headless-app';
import type { Screen } from '../driver/screen';
import type { DeviceOptions } from '../headless/options';

interface Stubs extends Pick<DeviceOptions, 'modules' | 'properties'> {
  /** The path of a file is taken from the config file's folder. */
  routes?: RouteSource;
}

export interface ScreenConfig extends Stubs {
  /** The controller's arguments. A function is called for each visit. */
  args?: object | ((app: HeadlessApp) => object | PromiseLike<object>);
  /** Opens the screen as the app does, such as through its navigation manager. */
  open?(app: HeadlessApp, controller: string, args: object | undefined): unknown;
  /** What a user does while the screen is open. */
  scenario?(app: HeadlessApp, screen: Screen): unknown;
  /**
   * With true, it must leak. Each text names one leak that it must have, by holder, file or
   * `file:line`, and any other fails.
   */
  expectLeak?: boolean | string | string[];
  /** Why the screen is not to be visited. */
  skip?: boolean | string;
}

/** What anneal.config.js exports. */
export interface LeakConfig extends Stubs, Pick<DeviceOptions, 'now' | 'locale' | 'allowHosts'> {
  /** With false, screens are only opened and closed. Exploring has its own `allowHosts`. */
  explore?: boolean | { allowHosts?: readonly string[] };
  /** With false, no replies are learnt: a request that has no route fails. */
  learn?: boolean;
  platforms?: Platform[];
  /** 'production' by default, since that is what ships. */
  deployType?: DeployType;
  /** With 'fail', what native code would hold fails the run. 'report' by default. */
  nativeHolds?: DeviceOptions['nativeHolds'];
  /** Visits to each screen. */
  cycles?: number;
  /** Milliseconds on the app's clock for timers and requests to end after the last visit. */
  grace?: number;
  /** Real milliseconds after which a step counts as hung. */
  timeout?: number;
  /** Runs after each launch. */
  setup?(app: HeadlessApp): unknown;
  /** For the screens that are opened directly, unless they have their own. Never for index. */
  open?: ScreenConfig['open'];
  screens?: Record<string, ScreenConfig>;
}
