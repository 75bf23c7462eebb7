import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { kitFile } from '../../build/kit';
import {
  type Job,
  type Message,
  MESSAGE_FD,
  type Outcome,
  type Stage,
  type Trouble,
} from './protocol';

/** A compiler thread holds the function that it is working on, and with it a screen. */
const ENGINE_FLAGS = ['--no-concurrent-recompilation'];

interface Breakdown {
  screen: string;
  stage: Stage;
  trouble: Trouble;
}

/** Runs one process, and says where it broke down if it did. */
async function runWorker(
  job: Job,
  outcomes: Map<string, Outcome>,
  onScreen: (name: string) => void,
  signal: AbortSignal,
): Promise<Breakdown | undefined> {
  const command = [...ENGINE_FLAGS, kitFile('lib', 'leaks-worker.js')];
  // What a scenario prints goes to standard error, since standard output is kept for the report.
  const child = spawn(process.execPath, command, {
    stdio: ['pipe', 2, 2, 'pipe'],
    signal,
    killSignal: 'SIGKILL',
  });
  child.stdin?.on('error', () => {}).end(JSON.stringify(job));
  let at: Omit<Breakdown, 'trouble'> = { screen: job.screens[0], stage: 'start' };
  let trouble: Trouble | undefined;
  createInterface({ input: child.stdio[MESSAGE_FD] as Readable }).on('line', (line) => {
    const message = JSON.parse(line) as Message;
    if (message.type === 'outcome') outcomes.set(message.screen, message.outcome);
    else if (message.type === 'stuck') trouble = message.trouble;
    else at = message;
    if (message.type === 'stage' && message.stage === 'start') onScreen(message.screen);
  });
  const [status, killedBy] = (await once(child, 'close')) as [number | null, string | null];
  if (status === 0 && outcomes.has(at.screen)) return undefined;
  const screen = outcomes.has(at.screen)
    ? (job.screens.find((name) => !outcomes.has(name)) ?? at.screen)
    : at.screen;
  trouble ??= {
    message: `The process that ran it ended with ${killedBy ?? `status ${status}`}.`,
    frames: [],
  };
  return { screen, stage: at.stage, trouble };
}

/** Gives every screen of a job an outcome, with as many processes, one after another, as that takes. */
export async function runJob(
  job: Job,
  onScreen: (name: string) => void,
  signal: AbortSignal,
): Promise<Map<string, Outcome>> {
  const outcomes = new Map<string, Outcome>();
  let startTrouble: Trouble | undefined;
  for (
    let screens = job.screens;
    screens.length > 0;
    screens = screens.filter((name) => !outcomes.has(name))
  ) {
    const withoutIndex = job.withoutIndex || startTrouble !== undefined;
    const breakdown = await runWorker(
      { ...job, screens, withoutIndex },
      outcomes,
      onScreen,
      signal,
    );
    if (!breakdown) continue;
    const { screen, stage, trouble } = breakdown;
    // If the app hangs as it starts, the others get a try without index. If it still hangs, none can run.
    if (stage === 'start' && !withoutIndex) startTrouble = trouble;
    const lost =
      stage !== 'start'
        ? [screen]
        : withoutIndex
          ? screens
          : screens.filter((name) => name === 'index');
    for (const name of lost) if (!outcomes.has(name)) outcomes.set(name, { trouble });
  }
  if (startTrouble)
    for (const outcome of outcomes.values())
      Object.assign(outcome, { startTrouble, withoutIndex: true });
  return outcomes;
}
