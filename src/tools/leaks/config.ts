import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import vm from 'node:vm';
import { BuildError } from '../build/build-error';
import { requireFrom } from '../build/kit';
import { toCommonJs } from '../build/lower';
import type { Platform } from '../build/project';
import type { DeployType } from '../build/runtime';
import { readText } from '../build/text-file';
import type { HeadlessApp } from '../driver/headless-app';
import type { Screen } from '../driver/screen';
import type { DeviceOptions } from '../headless/options';
import { isFunction, isObject } from '../headless/types';

export interface ScreenConfig extends Pick<DeviceOptions, 'routes' | 'modules' | 'properties'> {
  /** The controller's arguments. A function is called for each visit. */
  args?: object | ((app: HeadlessApp) => object | PromiseLike<object>);
  /** Opens the screen as the app does, such as through its navigation manager. */
  open?(app: HeadlessApp, controller: string, args: object | undefined): unknown;
  /** What a user does while the screen is open. */
  scenario?(app: HeadlessApp, screen: Screen): unknown;
  /** With true, it must leak. Each text names one leak that it must have, by holder, file or `file:line`, and any other fails. */
  expectLeak?: boolean | string | string[];
  /** Why the screen is not to be visited. */
  skip?: boolean | string;
}

/** What anneal.config.js exports. */
export interface LeakConfig extends Pick<
  DeviceOptions,
  'routes' | 'modules' | 'properties' | 'now' | 'locale' | 'allowHosts'
> {
  platforms?: Platform[];
  /** 'production' by default, since that is what ships. */
  deployType?: DeployType;
  /** Visits to each screen. */
  cycles?: number;
  /** Milliseconds on the app's clock that timers and requests have to end by themselves after the last visit. */
  grace?: number;
  /** Real milliseconds after which a visit counts as hung. */
  timeout?: number;
  /** Runs after each launch. */
  setup?(app: HeadlessApp): unknown;
  /** For every screen but index that has none of its own. */
  open?: ScreenConfig['open'];
  screens?: Record<string, ScreenConfig>;
}

export const DEFAULTS = { cycles: 10, grace: 10000, timeout: 20000 };
export const CONFIG_FILES = ['anneal.config.js', 'anneal.config.cjs'];

type Rule = [wanted: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isTable = (value: unknown): boolean =>
  isObject(value) && !Array.isArray(value) && !isFunction(value.then);
const listOf =
  (accepts: Rule[1]): Rule[1] =>
  (value) =>
    Array.isArray(value) && value.every(accepts);
const atLeast = (least: number): Rule => [
  `a whole number, at least ${least}`,
  (value) => Number.isSafeInteger(value) && (value as number) >= least,
];

const TABLE: Rule = ['an object', isTable];
const FUNCTION: Rule = ['a function', isFunction];
const STUB_RULES = { routes: TABLE, modules: TABLE, properties: TABLE };

/** One visit cannot tell a screen that piles up from one that is kept until the next. */
export const CYCLES_RULE = atLeast(2);

const RULES: Record<keyof LeakConfig, Rule> = {
  platforms: [
    "a list of 'ios' and 'android'",
    (value) =>
      listOf((name) => name === 'ios' || name === 'android')(value) && String(value) !== '',
  ],
  deployType: [
    "'development', 'test' or 'production'",
    (value) => value === 'development' || value === 'test' || value === 'production',
  ],
  cycles: CYCLES_RULE,
  grace: atLeast(0),
  timeout: atLeast(1),
  setup: FUNCTION,
  open: FUNCTION,
  screens: TABLE,
  ...STUB_RULES,
  now: [
    'a Date or a number of milliseconds',
    (value) => typeof value !== 'string' && Number.isFinite(Number(value)),
  ],
  locale: ["a text such as 'en-GB'", isText],
  allowHosts: ['a list of host names', listOf(isText)],
};

const SCREEN_RULES: Record<keyof ScreenConfig, Rule> = {
  args: ['an object, or a function that gives one', (value) => isTable(value) || isFunction(value)],
  open: FUNCTION,
  scenario: FUNCTION,
  expectLeak: [
    'true, a text or a list of texts',
    (value) => typeof value === 'boolean' || isText(value) || listOf(isText)(value),
  ],
  skip: ['true or a reason', (value) => typeof value === 'boolean' || isText(value)],
  ...STUB_RULES,
};

function mistakesIn(settings: unknown, rules: Record<string, Rule>, prefix: string): string[] {
  if (!isTable(settings))
    return [
      `${prefix.slice(0, -1) || 'What it exports'} must be an object, not ${inspect(settings)}.`,
    ];
  return Object.entries(settings as object).flatMap(([name, value]) => {
    if (!Object.hasOwn(rules, name))
      return `There is no setting ${prefix}${name}. The settings there are ${Object.keys(rules).join(', ')}.`;
    const [wanted, accepts] = rules[name];
    return value === undefined || accepts(value)
      ? []
      : `${prefix}${name} must be ${wanted}, not ${inspect(value, { depth: 0 })}.`;
  });
}

/** The line of the config file that a stack trace passes through. */
export function lineIn(configFile: string, stack: string): number | undefined {
  return parseInt(stack.split(`${configFile}:`)[1], 10) || undefined;
}

// Not Node's `require`, which reads only UTF-8 and would refuse either `module.exports` or `export default`, by the project's "type".
function evaluate(file: string): unknown {
  const text = readText(file);
  const garbled = text.split('\n').findIndex((line) => line.includes('\uFFFD'));
  if (garbled >= 0)
    throw new BuildError(
      `${file}:${garbled + 1}: This line is in another encoding than UTF-8. Save the file as UTF-8.`,
    );
  const code = toCommonJs(text, file)?.code ?? text;
  const [dir, module] = [
    path.dirname(file),
    { exports: {} as { __esModule?: boolean; default?: unknown } },
  ];
  // Standard output is kept for the report.
  const quietConsole = new console.Console(process.stderr);
  const scope = {
    module,
    exports: module.exports,
    require: requireFrom(dir),
    __filename: file,
    __dirname: dir,
    console: quietConsole,
  };
  const initial = module.exports;
  try {
    vm.compileFunction(code, Object.keys(scope), { filename: file })(...Object.values(scope));
  } catch (error) {
    const line = lineIn(file, String((error as Error)?.stack));
    throw new BuildError(`${file}${line ? `:${line}` : ''}: ${String(error).split('\n')[0]}`);
  }
  if (module.exports === initial && Object.keys(initial).length === 0) {
    throw new BuildError(`${file} exports nothing. Write module.exports = { ... }.`);
  }
  return module.exports?.__esModule
    ? (module.exports.default ?? { ...module.exports })
    : module.exports;
}

/** The file that was asked for, or else the project's own, if it has one. */
export function findConfig(projectDir: string, asked?: string): string | undefined {
  if (asked === undefined)
    return CONFIG_FILES.map((name) => path.join(projectDir, name)).find((file) =>
      fs.existsSync(file),
    );
  if (!fs.statSync(asked, { throwIfNoEntry: false })?.isFile())
    throw new BuildError(`There is no config file ${path.resolve(asked)}.`);
  return path.resolve(asked);
}

export function loadConfig(file: string | undefined): LeakConfig & typeof DEFAULTS {
  if (!file) return DEFAULTS;
  const config = evaluate(file) as LeakConfig;
  const screens = isTable(config?.screens) ? Object.entries(config.screens as object) : [];
  const mistakes = [
    ...mistakesIn(config, RULES, ''),
    ...screens.flatMap(([name, screen]) => mistakesIn(screen, SCREEN_RULES, `screens.${name}.`)),
  ];
  if (mistakes.length > 0)
    throw new BuildError(mistakes.map((mistake) => `${file}: ${mistake}`).join('\n'));
  const { cycles = DEFAULTS.cycles, grace = DEFAULTS.grace, timeout = DEFAULTS.timeout } = config;
  return { ...config, cycles, grace, timeout };
}

export function screenConfig({ screens = {} }: LeakConfig, name: string): ScreenConfig | undefined {
  return Object.hasOwn(screens, name) ? screens[name] : undefined;
}
