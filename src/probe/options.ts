import type { ProbeOptions, ProbeScreen } from './types';

export interface Plan extends Required<Omit<ProbeOptions, 'screens'>> {
  screens: ProbeScreen[];
}

function expect(isValid: boolean, wanted: string): void {
  if (!isValid) throw new TypeError(`probe() needs ${wanted}.`);
}

function expectKeys(given: object, keys: string[], what: string): void {
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown)
    throw new TypeError(`probe() has no ${what} "${unknown}". There are ${keys.join(', ')}.`);
}

function screenOf(given: string | ProbeScreen): ProbeScreen {
  const screen = typeof given === 'string' ? { controller: given } : given;
  expect(
    typeof screen?.controller === 'string',
    'each screen to be the name of a controller, or an object with "controller"',
  );
  expectKeys(screen, ['controller', 'args', 'act', 'expectLeak'], 'screen option');
  return screen;
}

export function planOf(options: ProbeOptions): Plan {
  expect(
    Array.isArray(options?.screens) && options.screens.length > 0,
    '"screens", an array with at least one controller',
  );
  expectKeys(options, ['screens', 'cycles', 'dwell', 'onProgress'], 'option');
  const { screens, cycles = 3, dwell = 300, onProgress = () => {} } = options;
  expect(
    Number.isInteger(cycles) && cycles > 0,
    `"cycles" to be a whole number above 0, not ${cycles}`,
  );
  expect(
    Number.isFinite(dwell) && dwell >= 0,
    `"dwell" to be a number of milliseconds, not ${dwell}`,
  );
  expect(typeof onProgress === 'function', '"onProgress" to be a function');
  return { screens: screens.map(screenOf), cycles, dwell, onProgress };
}
