// The process that records runs for the proof, so that an app which hangs takes only this with it.
import { openCompiledApp } from '../build/compiled-app';
import { loadConfig } from '../leaks/config';
import { serve } from '../workers/serve';
import type { Job, Task } from './proof/protocol';
import { RunRecorder } from './proof/record-run';

// One process serves every build, since a new one would have to warm up again.
serve<Job, Task>(__filename, (job, allow) => {
  // Provoked handlers do what no test asked for, so nothing here may reach a real server.
  const config = { ...loadConfig(job.configFile), allowHosts: [], exploreHosts: [] };
  const beforeStep = (): void => allow(config.timeout);
  let recorder: RunRecorder | undefined;
  return {
    async run({ resourcesDir, isOriginal, ...run }) {
      if (recorder?.compiled.resourcesDir !== resourcesDir)
        recorder = new RunRecorder(
          job,
          openCompiledApp(resourcesDir),
          isOriginal,
          config,
          beforeStep,
        );
      return { result: await recorder.record(run), isSpent: false };
    },
  };
});
