import { Messenger } from './messenger';

type Report = [code: string, message: string, details: { readonly [name: string]: unknown }];

/** Problems that do not stop the program. They go to the console until `logger.off()`. */
export const logger = new Messenger<{ warn: Report; error: Report }>();

for (const level of ['warn', 'error'] as const) {
  logger.on(level, (code, message) => console[level](`[ti-anneal] ${message} (${code})`));
}

export function log(
  level: 'warn' | 'error',
  code: string,
  message: string,
  details: Report[2] = {},
): void {
  logger.trigger(level, code, message, details);
}
