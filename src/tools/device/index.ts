// A leak check with the real SDK: stage.ts copies the project and adds the probe, and
// titanium-build.ts builds and launches the copy, and reads the report from the device's log.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ProbeReport, ProbeScreen, ProbeStatus } from '../../probe/types';
import { chooseAlloy } from '../build/alloy/choice';
import { BuildError } from '../build/build-error';
import { remove } from '../build/files';
import { openProject, type Platform } from '../build/project';
import { stageProbe } from './stage';
import { summaryOf } from './summary';
import { buildAndListen, buildEnvironment } from './titanium-build';

export interface DeviceRun {
  /** Their arguments travel as JSON. */
  screens: Omit<ProbeScreen, 'act'>[];
  cycles?: number;
  countViews?: boolean;
  json?: boolean;
  /** Passed on to `titanium build`. */
  buildArgs?: string[];
  /** Makes the text that is printed without `json`. By default, a table of every count. */
  format?(report: ProbeReport): string;
  /** Gets each line of the build's log. */
  onLine?(line: string): void;
}

const EXIT_STATUS: Record<ProbeStatus, number> = { clean: 0, leaked: 1, inconclusive: 2, error: 2 };

/** Xcode and Gradle can be silent for minutes, and the probe is silent while it visits. */
const BUILD_PATIENCE = 15 * 60000;
const VISIT_PATIENCE = 2000;

/** A build that has no probe in it, or that is not launched. */
const UNSUITABLE =
  /(?<=^| )(?:(?:--deploy-type|-D)[ =]production|(?:--target|-T)[ =]dist-\S+|--build-only|-b)(?= |$)/;

function checkRun(platform: string, { screens, buildArgs = [] }: DeviceRun): void {
  if (platform !== 'ios' && platform !== 'android')
    throw new BuildError(`--device must be ios or android, not '${platform}'.`);
  if (screens.length === 0) throw new BuildError('There is no screen to visit.');
  const computed = screens.find(({ args }) => typeof args === 'function');
  if (computed)
    throw new BuildError(
      `The arguments of "${computed.controller}" are a function. A device takes only plain data.`,
    );
  const unsuitable = UNSUITABLE.exec(buildArgs.join(' '))?.[0];
  if (unsuitable)
    throw new BuildError(
      `With ${unsuitable} the probe cannot run: it needs a development or test build that is launched.`,
    );
}

/** On Windows, a Gradle daemon that outlives the build keeps some files locked. */
function removeIfPossible(dir: string): void {
  try {
    remove(dir);
  } catch (error) {
    console.error(`Could not remove ${dir}: ${(error as Error).message}`);
  }
}

/** Builds a copy of an Alloy app that runs the probe, prints the report and gives the status. */
export async function runOnDevice(
  projectDir: string,
  platform: Platform,
  run: DeviceRun,
): Promise<number> {
  checkRun(platform, run);
  const { screens, cycles, countViews, buildArgs = [], format = summaryOf } = run;
  const project = openProject(projectDir);
  if (project.kind !== 'alloy' || !project.tiappFile) {
    throw new BuildError(
      `--device needs an Alloy project with a tiapp.xml, and ${project.dir} is not one.`,
    );
  }
  const workDir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-device-')));
  try {
    const stageDir = stageProbe(project, workDir, { screens, cycles, countViews });
    const env = buildEnvironment(project.dir);
    const alloy = chooseAlloy(project.dir, workDir, env);
    if (alloy.notice) console.error(alloy.notice.text);
    const quietly = ['--log-level', 'info', '--no-prompt', '--no-banner'];
    const report = await buildAndListen({
      projectDir: project.dir,
      args: ['--platform', platform, '--project-dir', stageDir, ...quietly, ...buildArgs],
      env: { ...env, ...alloy.env },
      patience: BUILD_PATIENCE + VISIT_PATIENCE * screens.length * (cycles ?? 1),
      onLine(line) {
        if (process.stderr.isTTY) console.error(line);
        run.onLine?.(line);
      },
    });
    console.log(run.json ? JSON.stringify(report, null, 2) : format(report));
    return EXIT_STATUS[report.status];
  } finally {
    removeIfPossible(workDir);
  }
}
