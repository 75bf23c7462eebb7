import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ProbeScreen, ProbeStatus } from '../../probe/types';
import { BuildError } from '../build/build-error';
import { remove } from '../build/files';
import { openProject, type Platform } from '../build/project';
import { stageProbe } from './stage';
import { summaryOf } from './summary';
import { buildAndListen } from './titanium-build';

export interface DeviceRun {
  /** Their arguments travel as JSON. */
  screens: Omit<ProbeScreen, 'act'>[];
  cycles?: number;
  json?: boolean;
  /** Passed on to `titanium build`. */
  buildArgs?: string[];
}

const EXIT_STATUS: Record<ProbeStatus, number> = { clean: 0, leaked: 1, inconclusive: 2, error: 2 };

/** Xcode and Gradle can be silent for minutes, and the probe is silent while it visits. */
const [BUILD_PATIENCE, VISIT_PATIENCE] = [15 * 60000, 2000];

function checkRun(platform: string, { screens, buildArgs = [] }: DeviceRun): void {
  if (platform !== 'ios' && platform !== 'android')
    throw new BuildError(`--device must be ios or android, not '${platform}'.`);
  if (screens.length === 0) throw new BuildError('There is no screen to visit.');
  const computed = screens.find(({ args }) => typeof args === 'function');
  if (computed)
    throw new BuildError(
      `The arguments of "${computed.controller}" are a function. A device takes only plain data.`,
    );
  const unsuitable =
    /(?:^| )((?:--deploy-type|-D)[ =]production|(?:--target|-T)[ =]dist-\S+|--build-only|-b)(?: |$)/.exec(
      buildArgs.join(' '),
    );
  if (unsuitable)
    throw new BuildError(
      `With ${unsuitable[1]} the probe cannot run: it needs a development or test build that is launched.`,
    );
}

/** Builds a copy of an Alloy app that runs the probe, launches it, prints the report and gives the exit status. */
export async function runOnDevice(
  projectDir: string,
  platform: Platform,
  run: DeviceRun,
): Promise<number> {
  checkRun(platform, run);
  const { screens, cycles, json = false, buildArgs = [] } = run;
  const project = openProject(projectDir);
  if (project.kind !== 'alloy' || !project.tiappFile) {
    throw new BuildError(
      `--device needs an Alloy project with a tiapp.xml, and ${project.dir} is not one.`,
    );
  }
  const stageDir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-device-')));
  try {
    stageProbe(project, stageDir, { screens, cycles });
    const report = await buildAndListen({
      projectDir: project.dir,
      args: [
        '--platform',
        platform,
        '--project-dir',
        stageDir,
        '--log-level',
        'info',
        '--no-prompt',
        '--no-banner',
        ...buildArgs,
      ],
      patience: BUILD_PATIENCE + VISIT_PATIENCE * screens.length * (cycles ?? 1),
      onLine: (line) => process.stderr.isTTY && console.error(line),
    });
    console.log(json ? JSON.stringify(report, null, 2) : summaryOf(report));
    return EXIT_STATUS[report.status];
  } finally {
    remove(stageDir);
  }
}
