// A thread that ends a worker whose app hangs, and first asks the debugger where it is.
import inspector from 'node:inspector';
import { parentPort, Worker } from 'node:worker_threads';
import type { Frame } from '../../build/frames';
import { send } from './protocol';

/** A loop that allocates would otherwise crash the process before its time is up, and leave no line. */
const MOST_GROWTH = 1024 ** 3;
const CHECK_INTERVAL = 100;
/** A thread that only waits runs no code to pause in. */
const PAUSE_PATIENCE = 2000;

/** Starts the watchdog from `file`. Each call of the result allows so many more milliseconds; 0 is no limit. */
export function startWatchdog(file: string): (milliseconds: number) => void {
  const thread = new Worker(file, { execArgv: [] });
  thread.unref();
  return (milliseconds) => thread.postMessage(milliseconds);
}

function giveUp(message: string): void {
  const end = (frames: Frame[]): void => {
    try {
      send({ type: 'stuck', trouble: { message, frames } });
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  };
  const [session, files] = [new inspector.Session(), new Map<string, string>()];
  session.connectToMainThread();
  session.on('Debugger.scriptParsed', ({ params }) =>
    files.set(params.scriptId, decodeURI(params.url).replace(/^file:\/\//, '')),
  );
  session.on('Debugger.paused', ({ params }) =>
    end(
      params.callFrames.map(({ location }) => ({
        file: files.get(location.scriptId) ?? '',
        line: location.lineNumber + 1,
        column: (location.columnNumber ?? 0) + 1,
      })),
    ),
  );
  session.post('Debugger.enable', () => {
    session.post('Debugger.pause');
    setTimeout(() => end([]), PAUSE_PATIENCE);
  });
  setTimeout(() => end([]), 5 * PAUSE_PATIENCE);
}

/** The watchdog thread's own work. */
export function watch(): void {
  let timer: NodeJS.Timeout | undefined;
  const allow = (milliseconds: number): void => {
    clearInterval(timer);
    if (milliseconds === 0) return;
    const [deadline, mostMemory] = [
      performance.now() + milliseconds,
      process.memoryUsage.rss() + MOST_GROWTH,
    ];
    timer = setInterval(() => {
      const isLate = performance.now() > deadline;
      if (!isLate && process.memoryUsage.rss() < mostMemory) return;
      clearInterval(timer);
      parentPort?.off('message', allow);
      giveUp(
        isLate
          ? `It hangs: it was still running after ${milliseconds / 1000} s.`
          : 'It took more than 1 GB of memory in one visit.',
      );
    }, CHECK_INTERVAL);
  };
  parentPort?.on('message', allow);
}
