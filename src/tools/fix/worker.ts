// The process that records runs for the proof, so that an app which hangs takes only this with it.
import fs from 'node:fs';
import { json } from 'node:stream/consumers';
import { isMainThread } from 'node:worker_threads';
import { openCompiledApp } from '../build/compiled-app';
import { loadConfig } from '../leaks/config';
import { MESSAGE_FD } from '../leaks/run/protocol';
import { startWatchdog, watch } from '../leaks/run/watchdog';
import type { Job } from './proof/protocol';
import { RunRecorder } from './proof/record-run';

async function work(): Promise<void> {
  // A scenario that waits for ever is a hang, and must not look like the end of the work.
  setInterval(() => {}, 60000);
  const job = (await json(process.stdin)) as Job;
  // Provoked handlers do what no test asked for, so nothing here may reach a real server.
  const config = { ...loadConfig(job.configFile), allowHosts: [], exploreHosts: [] };
  const allow = startWatchdog(__filename);
  const compiled = openCompiledApp(job.resourcesDir);
  const recorder = new RunRecorder(job, compiled, config, () => allow(config.timeout));
  for (const run of job.runs)
    fs.writeFileSync(MESSAGE_FD, `${JSON.stringify(await recorder.record(run))}\n`);
  process.exit(0);
}

if (isMainThread) void work();
else watch();
