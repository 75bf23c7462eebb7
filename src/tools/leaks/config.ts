// Finds and reads anneal.config.js.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { BuildError } from '../build/build-error';
import { requireFrom } from '../build/kit';
import { toCommonJs } from '../build/lower';
import { readText } from '../build/text-file';
import { routesOf, warningsAboutRoutes } from '../driver/har';
import { mistakesOf } from './config-rules';
import type { LeakConfig, ScreenConfig } from './config-types';

export type { LeakConfig, ScreenConfig };

export const DEFAULTS = { cycles: 10, grace: 10000, timeout: 20000 };
export const CONFIG_FILES = ['anneal.config.js', 'anneal.config.cjs'];

/** A config with its defaults filled in. */
export interface FullConfig extends Omit<LeakConfig, keyof typeof DEFAULTS> {
  cycles: number;
  grace: number;
  timeout: number;
  /** The hosts that exploring may reach. */
  exploreHosts: readonly string[];
  file?: string;
  /** Where its paths start. */
  dir: string;
  /** About the files that it names. */
  warnings: string[];
}

/** The line of the config file that a stack trace passes through. */
export function lineIn(configFile: string, stack: string): number | undefined {
  return parseInt(stack.split(`${configFile}:`)[1], 10) || undefined;
}

function codeOf(file: string): string {
  const text = readText(file);
  const garbled = text.split('\n').findIndex((line) => line.includes('\uFFFD'));
  if (garbled >= 0) {
    throw new BuildError(
      `${file}:${garbled + 1}: This line is in another encoding than UTF-8. Save the file as UTF-8.`,
    );
  }
  // Babel takes long to load, and most config files have no need of it.
  return /\b(import|export)\b/.test(text) ? (toCommonJs(text, file)?.code ?? text) : text;
}

// Node's `require` reads only UTF-8, and would refuse either `module.exports` or `export default`,
// depending on the project's "type".
function evaluate(file: string): unknown {
  const code = codeOf(file);
  const dir = path.dirname(file);
  const initial = {};
  const module = { exports: initial as { __esModule?: boolean; default?: unknown } };
  const scope = {
    module,
    exports: initial,
    require: requireFrom(dir),
    __filename: file,
    __dirname: dir,
    // Standard output is kept for the report.
    console: new console.Console(process.stderr),
  };
  try {
    vm.compileFunction(code, Object.keys(scope), { filename: file })(...Object.values(scope));
  } catch (error) {
    const line = lineIn(file, String((error as Error)?.stack));
    throw new BuildError(`${file}${line ? `:${line}` : ''}: ${String(error).split('\n')[0]}`);
  }
  const { exports } = module;
  if (exports === initial && Object.keys(initial).length === 0) {
    throw new BuildError(`${file} exports nothing. Write module.exports = { ... }.`);
  }
  return exports?.__esModule ? (exports.default ?? { ...exports }) : exports;
}

/** The file that was asked for, or else the project's own, if it has one. */
export function findConfig(projectDir: string, asked?: string): string | undefined {
  if (asked === undefined) {
    return CONFIG_FILES.map((name) => path.join(projectDir, name)).find((file) =>
      fs.existsSync(file),
    );
  }
  if (!fs.statSync(asked, { throwIfNoEntry: false })?.isFile()) {
    throw new BuildError(`There is no config file ${path.resolve(asked)}.`);
  }
  return path.resolve(asked);
}

export function loadConfig(file: string | undefined): FullConfig {
  if (!file) return { ...DEFAULTS, exploreHosts: [], dir: process.cwd(), warnings: [] };
  const config = evaluate(file) as LeakConfig;
  const mistakes = mistakesOf(config).map((mistake) => `${file}: ${mistake}`);
  if (mistakes.length > 0) throw new BuildError(mistakes.join('\n'));
  const dir = path.dirname(file);
  // A HAR file that cannot be read is reported now, and not once for each screen.
  const sources = [config, ...Object.values(config.screens ?? {})].map(({ routes }) => routes);
  for (const routes of sources) routesOf(routes, dir);
  const warnings = sources.flatMap((routes) => warningsAboutRoutes(routes, dir));

  const { cycles = DEFAULTS.cycles, grace = DEFAULTS.grace, timeout = DEFAULTS.timeout } = config;
  const exploreHosts = (typeof config.explore === 'object' && config.explore.allowHosts) || [];
  return { ...config, cycles, grace, timeout, exploreHosts, file, dir, warnings };
}

export function screenConfig({ screens = {} }: LeakConfig, name: string): ScreenConfig | undefined {
  return Object.hasOwn(screens, name) ? screens[name] : undefined;
}

/** The config file says how the screen is to be opened or used. */
export function hasOwnOpening(config: LeakConfig, name: string): boolean {
  const { args, open, scenario } = screenConfig(config, name) ?? {};
  return Boolean(args ?? open ?? scenario);
}

/** The config file gives the screen an app of its own to run in. */
export function hasOwnLaunch(config: LeakConfig, name: string): boolean {
  const { routes, modules, properties } = screenConfig(config, name) ?? {};
  return Boolean(routes ?? modules ?? properties);
}
