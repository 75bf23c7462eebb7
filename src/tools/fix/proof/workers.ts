// Has worker processes record the runs of a job.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { kitFile } from '../../build/kit';
import { MESSAGE_FD } from '../../leaks/run/protocol';
import { type Job, NO_FACTS, type Recording } from './protocol';

const MOST_WORKERS = 4;
/** Starting a worker costs about as much as a few runs. */
const RUNS_PER_WORKER = 12;

/** Gives the recordings that one process made before it ended. */
async function runWorker(job: Job, signal: AbortSignal, onRun: () => void): Promise<Recording[]> {
  signal.throwIfAborted();
  // What a killed worker has stored goes with the compiled app.
  const workDir = path.dirname(job.resourcesDir);
  // What a scenario prints goes to standard error, since standard output is kept for the result.
  const child = spawn(process.execPath, [kitFile('lib', 'fix-worker.js')], {
    stdio: ['pipe', 2, 2, 'pipe'],
    env: { ...process.env, TMPDIR: workDir, TEMP: workDir },
  });
  const stop = (): void => void child.kill('SIGKILL');
  signal.addEventListener('abort', stop);
  child.stdin?.on('error', () => {}).end(JSON.stringify(job));
  const recordings: Recording[] = [];
  createInterface({ input: child.stdio[MESSAGE_FD] as Readable }).on('line', (line) => {
    // The watchdog's last word is no recording, and neither is a line that was cut off.
    if (!line.startsWith('{"steps"') || !line.endsWith('}}')) return;
    recordings.push(JSON.parse(line) as Recording);
    onRun();
  });
  try {
    await once(child, 'close');
  } finally {
    signal.removeEventListener('abort', stop);
  }
  signal.throwIfAborted();
  return recordings;
}

async function recordInTurn(
  job: Job,
  signal: AbortSignal,
  onRun: () => void,
): Promise<Recording[]> {
  const recordings: Recording[] = [];
  while (recordings.length < job.runs.length) {
    const runs = job.runs.slice(recordings.length);
    const made = await runWorker({ ...job, runs }, signal, onRun);
    recordings.push(...made);
    if (made.length < runs.length) recordings.push({ steps: [], facts: NO_FACTS });
  }
  return recordings;
}

/** One recording for each run, in order. */
export async function recordRuns(
  job: Job,
  signal: AbortSignal,
  onRun: () => void,
): Promise<Recording[]> {
  const { runs } = job;
  const count = Math.min(
    MOST_WORKERS,
    os.availableParallelism(),
    Math.ceil(runs.length / RUNS_PER_WORKER),
  );
  const shares = Array.from({ length: count }, (_, worker) =>
    runs.filter((_, index) => index % count === worker),
  );
  // Every worker has ended before the caller removes the files that they read.
  const settled = await Promise.allSettled(
    shares.map((share) => recordInTurn({ ...job, runs: share }, signal, onRun)),
  );
  const results = settled.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  return runs.map((_, index) => results[index % count][Math.floor(index / count)]);
}
