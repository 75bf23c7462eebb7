// The main function of a worker process.
import { createInterface } from 'node:readline';
import { isMainThread } from 'node:worker_threads';
import { send } from './messages';
import { type Allow, startWatchdog, watch } from './watchdog';

export interface Runner<Task> {
  /** `isSpent` asks for a new process, as when the heap has grown. */
  run(task: Task): Promise<{ result: unknown; isSpent: boolean }>;
}

type Start<Job, Task> = (job: Job, allow: Allow) => Runner<Task>;

async function work<Job, Task>(file: string, start: Start<Job, Task>): Promise<void> {
  const allow = startWatchdog(file);
  let runner: Runner<Task> | undefined;
  // Standard input stays open until the command ends, so a scenario that waits for ever is a hang
  // to report, and does not look like the end of the work.
  for await (const line of createInterface({ input: process.stdin })) {
    if (runner) {
      const outcome = await runner.run(JSON.parse(line) as Task);
      allow(0);
      send({ type: 'done', ...outcome });
    } else {
      runner = start(JSON.parse(line) as Job, allow);
    }
  }
  process.exit(0);
}

/** `file` is the calling script, which is also run as the watchdog's thread. */
export function serve<Job, Task>(file: string, start: Start<Job, Task>): void {
  if (isMainThread) void work(file, start);
  else watch();
}
