// The process that records runs for the proof, so that an app which hangs takes only this with it.
import { openCompiledApp } from '../build/compiled-app';
import { loadConfig } from '../leaks/config';
import { serve } from '../workers/serve';
import type { Job, Run } from './proof/protocol';
import { RunRecorder } from './proof/record-run';

serve<Job, Run>(__filename, (job, allow) => {
  // Provoked handlers do what no test asked for, so nothing here may reach a real server.
  const config = { ...loadConfig(job.configFile), allowHosts: [], exploreHosts: [] };
  const compiled = openCompiledApp(job.resourcesDir);
  const recorder = new RunRecorder(job, compiled, config, () => allow(config.timeout));
  return { run: async (run) => ({ result: await recorder.record(run), isSpent: false }) };
});
