import { checkOptions, demand } from '../../checks/arguments';
import type { WatchOptions } from './types';
import type { IsIgnored } from './verdict';

export interface Settings extends Required<Omit<WatchOptions, 'ignore'>> {
  isIgnored: IsIgnored;
}

const TYPES = { onLeak: 'function', ignore: 'object', notice: 'boolean', grace: 'number' };

function patternOf(name: string): string {
  const pieces = name.replace(/^\//, '').split('*');
  const escaped = pieces.map((piece) => piece.replace(/[^\w/]/g, '\\$&'));
  return escaped.join('.*');
}

export function settingsOf(options: WatchOptions): Settings {
  checkOptions('watch()', options, TYPES);
  const { onLeak = () => {}, ignore = [], notice = true, grace = 10000 } = options;
  const areNames = Array.isArray(ignore) && ignore.every((name) => typeof name === 'string');
  demand(areNames, 'watch() needs "ignore" to be an array of controller names', ignore);
  demand(Number.isFinite(grace), 'watch() needs "grace" to be a number of milliseconds', grace);
  const pattern = new RegExp(`^(?:${ignore.map(patternOf).join('|')})$`);
  const isIgnored: IsIgnored = ignore.length > 0 ? (name) => pattern.test(name) : () => false;
  return { onLeak, notice, grace, isIgnored };
}
