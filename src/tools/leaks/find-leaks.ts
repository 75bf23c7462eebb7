// Compiles a project for each platform, checks it there, and puts the results together.
import { BuildError } from '../build/build-error';
import { compileProject } from '../build/compile-project';
import type { Platform } from '../build/project';
import { AppCheck, type Check } from './check-app';
import type { Plan } from './explore/plan';
import type { Schooling } from './learn/tutor';
import { combine } from './platforms';
import type { Report } from './report';
import { saveRoutes } from './saved-routes';
import type { Settings } from './settings';
import { reportOf } from './whole-report';

export { reportOf };

async function withApp<Result>(
  platform: Platform,
  settings: Settings,
  action: (app: AppCheck) => Promise<Result>,
  schooling?: Schooling,
): Promise<Result> {
  const { project, config, onProgress } = settings;
  onProgress(platform, 'compiling');
  const compiled = await compileProject(project.dir, {
    platform,
    deployType: config.deployType ?? 'production',
    skipMissingTools: true,
  });
  let app: AppCheck | undefined;
  try {
    app = new AppCheck(compiled, settings, settings.outline(), schooling);
    return await action(app);
  } finally {
    await app?.close();
    compiled.dispose();
    onProgress(platform, 'done');
  }
}

const checkWhole = async (app: AppCheck): Promise<Check> => app.check(await app.plan());

/** For a platform that the user did not ask for. If the app does not run there, it gives why. */
async function tryOn(
  platform: Platform,
  settings: Settings,
  schooling: Schooling,
): Promise<Check | string> {
  const check = async (app: AppCheck): Promise<Check | string> =>
    (await app.starts()) ? checkWhole(app) : app.describeStart();
  try {
    return await withApp(platform, settings, check, schooling);
  } catch (error) {
    if (error instanceof BuildError) return error.message.split('\n')[0];
    throw error;
  }
}

/**
 * A screen that could not be checked may be meant for the other platform. It can be opened there
 * directly, even if the app's first screen does not work there.
 */
async function withErrorsTriedOn(
  other: Platform,
  check: Check,
  settings: Settings,
): Promise<Check[]> {
  const only = check.screens
    .filter(({ status }) => status === 'error')
    .map(({ controller }) => controller);
  if (only.length === 0) return [check];
  try {
    const second = await withApp(other, { ...settings, only }, checkWhole);
    const hasVerdict = second.screens.some(({ status }) => status !== 'error');
    return hasVerdict ? combine(check, second, false) : [check];
  } catch (error) {
    if (error instanceof BuildError) return [check];
    throw error;
  }
}

/** Both end before an error of either is thrown, so that no worker or file is left behind. */
async function both<One, Other>(one: Promise<One>, other: Promise<Other>): Promise<[One, Other]> {
  await Promise.allSettled([one, other]);
  return Promise.all([one, other]);
}

/** The second platform starts from what the first has learnt, and runs while that is judged. */
function checkPlatforms(settings: Settings): Promise<Check[]> {
  const {
    platforms: [first, chosen],
    otherPlatform: other,
  } = settings;
  return withApp(first, settings, async (app) => {
    const plan = await app.plan();
    if (chosen) return both(app.check(plan), withApp(chosen, settings, checkWhole, app.schooling));
    if (!other || app.hasHung) return [await app.check(plan)];

    const [check, second] = await both(app.check(plan), tryOn(other, settings, app.schooling));
    const hasStarted = await app.starts();
    if (typeof second === 'string') {
      if (hasStarted && settings.namesTargets)
        check.warnings.unshift(
          `The app does not start on ${other}, so it was checked on ${first} only. ${second}`,
        );
      return hasStarted ? withErrorsTriedOn(other, check, settings) : [check];
    }
    if (hasStarted) return combine(check, second, settings.namesTargets);
    second.warnings.unshift(
      `The app does not start on ${first}, so it was checked on ${other}. ${app.describeStart()}`,
    );
    return [second];
  });
}

/** The report, and the plans with which a changed copy of the project can be checked again. */
export async function examine(settings: Settings): Promise<{ report: Report; plans: Plan[] }> {
  const checks = await checkPlatforms(settings);
  const report = reportOf(checks, settings);
  if (report.screens.length + report.parts.length === 0) {
    throw new BuildError(
      `There is no such controller on ${settings.platforms.join(' or ')}. Choose another --platform.`,
    );
  }
  if (settings.routesFile) saveRoutes(settings.routesFile, report.learntRoutes);
  return { report, plans: checks.map(({ plan }) => plan) };
}

/** Compiles a project and checks its screens. The project itself is only read. */
export async function findLeaks(settings: Settings): Promise<Report> {
  return (await examine(settings)).report;
}

/**
 * The screens that are not skipped. It takes a run to tell them from parts, and the markup tells
 * the parts of a screen that cannot run without arguments.
 */
export function findScreens(platform: Platform, settings: Settings): Promise<string[]> {
  return withApp(platform, { ...settings, isExploring: false }, async (app) => {
    const { screens } = await app.plan();
    const visited = screens.filter(({ trips, trouble }) => trips.length > 0 || trouble);
    return visited.map(({ controller }) => controller).filter((name) => app.isOpenable(name));
  });
}
