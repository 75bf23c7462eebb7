// Hears what the kit logs inside the app, as codes and fields.
import { KIT_NAME } from '../../build/kit';
import { PROBE_GLOBAL } from './probes';

export interface KitReport {
  code: string;
  message: string;
  /** Set if the kit warns that this controller was used after its end. */
  usedAfterClose?: string;
}

export interface Logger {
  on(
    levels: string,
    handler: (code: string, message: string, details: { controller?: string }) => void,
  ): void;
}

const USE_AFTER_CLOSE = new Set(['late-event', 'reopened-window']);

/** Has the kit's core hand its logger to the hook `kitLoaded`. Other scripts stay as they are. */
export function exposingLogger(code: string, file: string): string {
  const isCore = file.endsWith(`/${KIT_NAME}/core.js`);
  return isCore ? `${code}\n;${PROBE_GLOBAL}.kitLoaded(exports.logger);` : code;
}

export function listenToKit(logger: Logger, hear: (report: KitReport) => void): void {
  logger.on('warn error', (code, message, { controller }) =>
    hear({ code, message, usedAfterClose: USE_AFTER_CLOSE.has(code) ? controller : undefined }),
  );
}
