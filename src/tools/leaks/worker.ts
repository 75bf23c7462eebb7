// The process that runs the app, so that a screen which hangs or crashes takes only this with it.
import { createInterface } from 'node:readline';
import { isMainThread } from 'node:worker_threads';
import type { Job, Task } from './run/protocol';
import { TaskRunner } from './run/tasks';
import { startWatchdog, watch } from './run/watchdog';

async function work(): Promise<void> {
  let runner: TaskRunner | undefined;
  // Standard input stays open until the command ends, so a scenario that waits for ever is a hang
  // to report, and does not look like the end of the work.
  for await (const line of createInterface({ input: process.stdin })) {
    if (runner) await runner.run(JSON.parse(line) as Task);
    else runner = new TaskRunner(JSON.parse(line) as Job, startWatchdog(__filename));
  }
  process.exit(0);
}

if (isMainThread) void work();
else watch();
