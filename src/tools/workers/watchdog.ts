// A thread that ends a worker whose app hangs, and first asks the debugger where it is.
//
// The worker writes each step to shared memory before it takes it. That wakes no other thread, so
// it costs next to nothing. The watchdog looks now and then, and acts if a step stays too long.
import inspector from 'node:inspector';
import { Worker, workerData } from 'node:worker_threads';
import type { Frame } from '../build/frames';
import { send } from './messages';

/** A loop that allocates would otherwise crash the process before its time is up, with no line. */
const MOST_GROWTH = 1024 ** 3;
const CHECK_INTERVAL = 100;
/** A thread that only waits runs no code to pause in. */
const PAUSE_PATIENCE = 2000;

/** The shared memory has these numbers, and then the position as JSON. */
const STEP_NUMBER = 0;
const ALLOWED = 1;
const LENGTH = 2;
const HEADER_BYTES = 12;
const POSITION_BYTES = 1024 ** 2;

/** Allows so many milliseconds from now for what `position` names. 0 is no limit. */
export type Allow = (milliseconds: number, position?: unknown) => void;

/** `file` is the script that calls `watch` when it runs as a thread. */
export function startWatchdog(file: string): Allow {
  const memory = new SharedArrayBuffer(HEADER_BYTES + POSITION_BYTES);
  const header = new Uint32Array(memory, 0, HEADER_BYTES / 4);
  const text = Buffer.from(memory, HEADER_BYTES);
  new Worker(file, { execArgv: [], workerData: memory }).unref();
  return (milliseconds, position) => {
    header[LENGTH] = text.write(JSON.stringify({ position }));
    header[ALLOWED] = Math.min(milliseconds, 2 ** 32 - 1);
    Atomics.add(header, STEP_NUMBER, 1);
  };
}

function giveUp(message: string, position: unknown): void {
  const end = (frames: Frame[]): void => {
    try {
      send({ type: 'stuck', position, ending: { message, frames } });
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  };
  const session = new inspector.Session();
  const files = new Map<string, string>();
  const frameAt = ({ location }: inspector.Debugger.CallFrame): Frame => ({
    file: files.get(location.scriptId) ?? '',
    line: location.lineNumber + 1,
    column: (location.columnNumber ?? 0) + 1,
  });
  session.connectToMainThread();
  session.on('Debugger.scriptParsed', ({ params }) =>
    files.set(params.scriptId, decodeURI(params.url).replace(/^file:\/\//, '')),
  );
  session.on('Debugger.paused', ({ params }) => end(params.callFrames.map(frameAt)));
  session.post('Debugger.enable', () => {
    session.post('Debugger.pause');
    setTimeout(() => end([]), PAUSE_PATIENCE);
  });
  setTimeout(() => end([]), 5 * PAUSE_PATIENCE);
}

/** The watchdog thread's own work. */
export function watch(): void {
  const memory = workerData as SharedArrayBuffer;
  const header = new Uint32Array(memory, 0, HEADER_BYTES / 4);
  let step = { number: 0, startedAt: 0, memory: 0 };
  const timer = setInterval(() => {
    const number = Atomics.load(header, STEP_NUMBER);
    const now = { number, startedAt: performance.now(), memory: process.memoryUsage.rss() };
    if (number !== step.number) step = now;
    const allowed = header[ALLOWED];
    const isLate = now.startedAt - step.startedAt > allowed;
    if (allowed === 0 || (!isLate && now.memory - step.memory < MOST_GROWTH)) return;
    clearInterval(timer);
    const message = isLate
      ? `It hangs: it was still running after ${allowed / 1000} s.`
      : 'It took more than 1 GB of memory in one step.';
    const text = Buffer.from(memory, HEADER_BYTES, header[LENGTH]).toString();
    giveUp(message, (JSON.parse(text) as { position: unknown }).position);
  }, CHECK_INTERVAL);
}
