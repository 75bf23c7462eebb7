// What each setting of the config file may be, in the words of its error message.
import { inspect } from 'node:util';
import { isFunction, isObject } from '../headless/types';
import type { LeakConfig, ScreenConfig } from './config-types';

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
const isRoutes = (value: unknown): boolean => isTable(value) || isText(value);
const ROUTES: Rule = [
  'an object, the path of a HAR file or a JSON file of routes, or a list of these',
  (value) => isRoutes(value) || listOf(isRoutes)(value),
];
const HOSTS: Rule = ['a list of host names', listOf(isText)];
const STUB_RULES = { routes: ROUTES, modules: TABLE, properties: TABLE };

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
  nativeHolds: ["'report' or 'fail'", (value) => value === 'report' || value === 'fail'],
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
  allowHosts: HOSTS,
  learn: ['true or false', (value) => typeof value === 'boolean'],
  explore: [
    'true, false or { allowHosts }',
    (value) => typeof value === 'boolean' || isTable(value),
  ],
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

/** Every mistake in what a config file exports. */
export function mistakesOf(config: LeakConfig): string[] {
  const screens = isTable(config?.screens) ? Object.entries(config.screens as object) : [];
  return [
    ...mistakesIn(config, RULES, ''),
    ...(isTable(config?.explore)
      ? mistakesIn(config.explore, { allowHosts: HOSTS }, 'explore.')
      : []),
    ...screens.flatMap(([name, screen]) => mistakesIn(screen, SCREEN_RULES, `screens.${name}.`)),
  ];
}
