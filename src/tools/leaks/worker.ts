// The process that runs the app, so that a screen which hangs or crashes takes only this with it.
import { serve } from '../workers/serve';
import type { Job } from './run/protocol';
import { TaskRunner } from './run/tasks';

serve(__filename, (job: Job, allow) => new TaskRunner(job, allow));
