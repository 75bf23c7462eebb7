import { checkNames } from '../../checks/arguments';
import { type CompileOptions, compileProject as compile } from '../build/compile-project';
import type { CompiledApp as Compilation } from '../build/compiled-app';
import { isDirectory } from '../build/files';
import type { DeployType } from '../build/runtime';
import { boot, type BootOptions } from '../driver/boot';
import type { HeadlessApp } from '../driver/headless-app';
import { bootTraced } from './collected';

/** A project that is ready to launch, any number of times. */
export type CompiledApp = Pick<Compilation, 'platform' | 'deployType' | 'dispose'>;

export interface LaunchOptions extends BootOptions {
  /** How to compile a project folder. 'development' by default. */
  deployType?: DeployType;
  /** With false, the app's code runs exactly as compiled, and `assertCollected` cannot be used. */
  traceLeaks?: boolean;
}

const OPTIONS: (keyof LaunchOptions)[] = [
  'platform',
  'deployType',
  'now',
  'locale',
  'routes',
  'allowHosts',
  'loadAfterAbort',
  'modules',
  'properties',
  'onLog',
  'failOnError',
  'traceLeaks',
  'nativeHolds',
];

function checkOptions(options: LaunchOptions): void {
  checkNames('There is no option', options, OPTIONS);
  if (!Number.isFinite(Number(options.now ?? 0)))
    throw new TypeError(`"now" must be a Date or a number of milliseconds, not ${options.now}.`);
  if (![undefined, 'report', 'fail'].includes(options.nativeHolds))
    throw new TypeError(`"nativeHolds" must be 'report' or 'fail', not ${options.nativeHolds}.`);
  if (!Array.isArray(options.allowHosts ?? []))
    throw new TypeError('"allowHosts" must be an array of host names.');
}

function start(
  compiled: Compilation,
  options: LaunchOptions,
  onStop?: () => void,
): Promise<HeadlessApp> {
  return options.traceLeaks === false
    ? boot(compiled, options, {}, onStop)
    : bootTraced(compiled, options, onStop);
}

function compileWithMarks(folder: string, options: CompileOptions): Promise<Compilation> {
  return compile(folder, { ...options, allowsMarks: true });
}

/** Compiles a project in a temporary folder. The project itself is only read. */
export async function compileProject(
  folder: string,
  options: CompileOptions = {},
): Promise<CompiledApp> {
  checkNames('There is no option', options, ['platform', 'deployType']);
  return compileWithMarks(folder, options);
}

/**
 * Starts an app on the headless Titanium, from its project folder or from what `compileProject`
 * made of it.
 */
export async function launch(
  project: string | CompiledApp,
  options: LaunchOptions = {},
): Promise<HeadlessApp> {
  checkOptions(options);
  if (typeof project === 'string') {
    const compiled = await compileWithMarks(project, options);
    return start(compiled, options, compiled.dispose);
  }
  const compiled = project as Compilation;
  if (!compiled?.resourcesDir)
    throw new TypeError('launch() needs a project folder, or the result of compileProject().');
  if (!isDirectory(compiled.resourcesDir))
    throw new Error('The compiled app was disposed. Call dispose() after its last launch.');
  const { deployType = compiled.deployType } = options;
  if (deployType !== compiled.deployType)
    throw new Error(`The app was compiled for ${compiled.deployType}, not for ${deployType}.`);
  return start(compiled, options);
}

/** Starts a headless Titanium with no app on it, where `require('ti-anneal')` works. */
export async function launchEmpty(options: LaunchOptions = {}): Promise<HeadlessApp> {
  checkOptions(options);
  return boot(undefined, options);
}
