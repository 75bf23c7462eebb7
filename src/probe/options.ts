import { checkNames, demand } from '../checks/arguments';
import type { ProbeOptions, ProbeScreen } from './types';

export interface Plan extends Required<Omit<ProbeOptions, 'screens'>> {
  screens: ProbeScreen[];
}

const OPTIONS = ['screens', 'cycles', 'dwell', 'countViews', 'onProgress'];
const SCREEN_OPTIONS = ['controller', 'args', 'act', 'expectLeak'];

function need(isMet: boolean, what: string, given: unknown): void {
  demand(isMet, `probe() needs ${what}`, given);
}

function screenOf(given: string | ProbeScreen): ProbeScreen {
  const screen = typeof given === 'string' ? { controller: given } : given;
  const what = 'each screen to be the name of a controller, or an object with "controller"';
  need(typeof screen?.controller === 'string', what, given);
  checkNames('probe() has no screen option', screen, SCREEN_OPTIONS);
  return screen;
}

export function planOf(options: ProbeOptions): Plan {
  const hasScreens = Array.isArray(options?.screens) && options.screens.length > 0;
  need(hasScreens, '"screens", an array with at least one controller', options?.screens);
  checkNames('probe() has no option', options, OPTIONS);
  const { screens, cycles = 3, dwell = 300, countViews = false, onProgress = () => {} } = options;
  need(Number.isInteger(cycles) && cycles > 0, '"cycles" to be a whole number above 0', cycles);
  need(Number.isFinite(dwell) && dwell >= 0, '"dwell" to be a number of milliseconds', dwell);
  need(typeof countViews === 'boolean', '"countViews" to be true or false', countViews);
  need(typeof onProgress === 'function', '"onProgress" to be a function', onProgress);
  return { screens: screens.map(screenOf), cycles, dwell, countViews, onProgress };
}
