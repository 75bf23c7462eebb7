// The process that runs the app, so that a screen which hangs or crashes takes only this with it.
import { json } from 'node:stream/consumers';
import { isMainThread } from 'node:worker_threads';
import type { Job } from './run/protocol';
import { Tasks } from './run/tasks';
import { startWatchdog, watch } from './run/watchdog';

async function work(): Promise<void> {
  // A scenario that waits for ever is a hang to report, and must not look like the end of the work.
  setInterval(() => {}, 60000);
  const job = (await json(process.stdin)) as Job;
  await new Tasks(job, startWatchdog(__filename))[job.task]();
  process.exit(0);
}

if (isMainThread) void work();
else watch();
