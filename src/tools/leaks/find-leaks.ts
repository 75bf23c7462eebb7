// Compiles a project for each platform, checks it there, and puts the results together.
import path from 'node:path';
import { BuildError } from '../build/build-error';
import { compileProject } from '../build/compile-project';
import { controllersOnlyFor } from '../build/controllers';
import { distinct } from '../build/lists';
import { byPlace, placeOf } from '../build/positions';
import type { Platform } from '../build/project';
import { AppCheck, type Check } from './check-app';
import { hasOwnOpening } from './config';
import type { Plan } from './explore/plan';
import type { Report, ScreenReport } from './report';
import type { Settings } from './settings';

async function withApp<Result>(
  platform: Platform,
  settings: Settings,
  action: (app: AppCheck) => Promise<Result>,
): Promise<Result> {
  const { project, config, onProgress } = settings;
  onProgress(platform, 'compiling');
  const compiled = await compileProject(project.dir, {
    platform,
    deployType: config.deployType ?? 'production',
  });
  let app: AppCheck | undefined;
  try {
    app = new AppCheck(compiled, settings);
    return await action(app);
  } finally {
    await app?.close();
    compiled.dispose();
    onProgress(platform, 'done');
  }
}

const checkWhole = async (app: AppCheck): Promise<Check> => app.check(await app.plan());

/** Gives nothing if the app does not compile there, or does not start and has to. */
async function tryOn(platform: Platform, settings: Settings): Promise<Check | undefined> {
  try {
    return await withApp(platform, settings, async (app) => {
      const mayGoOn = (await app.starts()) || settings.selection !== undefined;
      return mayGoOn ? checkWhole(app) : undefined;
    });
  } catch (error) {
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}

/** Leaves these screens out of a check, and out of its plan. */
function without(check: Check, names: Set<string>): Check {
  const isKept = ({ controller }: { controller: string }): boolean => !names.has(controller);
  const plan = { ...check.plan, screens: check.plan.screens.filter(isKept) };
  return { ...check, plan, screens: check.screens.filter(isKept) };
}

/** The screens that fail on the first platform, or do not exist there, get a try on the other. */
async function withOtherPlatform(
  first: Check,
  other: Platform,
  settings: Settings,
): Promise<Check[]> {
  const hasHung = (name: string): boolean =>
    first.plan.screens.some(({ controller, trouble }) => controller === name && trouble?.isHang);
  const mayWorkThere = ({ status, controller }: ScreenReport): boolean =>
    status === 'error' && !hasOwnOpening(settings.config, controller) && !hasHung(controller);
  const failed = first.screens.filter(mayWorkThere).map(({ controller }) => controller);
  const known = new Set([...first.screens, ...first.parts].map(({ controller }) => controller));
  const absent = controllersOnlyFor(other, settings.project).filter((name) => !known.has(name));
  const selection = [...failed, ...absent];
  const second = selection.length > 0 ? await tryOn(other, { ...settings, selection }) : undefined;
  if (!second || second.failures.length > 0) return [first];

  const failedThere = second.screens
    .filter(({ status }) => status === 'error')
    .map(({ controller }) => controller);
  const failedTwice = new Set(failed.filter((name) => failedThere.includes(name)));
  const rescued = new Set(failed.filter((name) => !failedTwice.has(name)));
  const passages = second.passages.filter(({ to }) => selection.includes(to));
  return [without(first, rescued), { ...without(second, failedTwice), passages, thrown: [] }];
}

async function checkPlatform(platform: Platform, settings: Settings): Promise<Check[]> {
  const { otherPlatform: other } = settings;
  const { check, hasStarted } = await withApp(platform, settings, async (app) => {
    const hasStarted = await app.starts();
    const instead = other && !hasStarted && !app.hasHung ? await tryOn(other, settings) : undefined;
    instead?.warnings.unshift(
      `The app does not start on ${platform}, so it was checked on ${other}. ${app.describeStart()}`,
    );
    return { check: instead ?? (await checkWhole(app)), hasStarted };
  });
  return other && hasStarted ? withOtherPlatform(check, other, settings) : [check];
}

export function reportOf(checks: Check[], { project, cycles, isExploring }: Settings): Report {
  const seen = new Set(checks.flatMap((check) => check.seen));
  const unseen = checks.flatMap((check) => check.unseen).filter((line) => !seen.has(placeOf(line)));
  return {
    project: path.basename(project.dir),
    cycles,
    screens: checks.flatMap(({ screens }) => screens),
    parts: checks.flatMap(({ parts }) => parts),
    standIns: distinct(checks.flatMap(({ standIns }) => standIns)).sort(),
    missingRoutes: distinct(checks.flatMap(({ missingRoutes }) => missingRoutes)).sort(),
    warnings: distinct(checks.flatMap(({ warnings }) => warnings)),
    explored: isExploring,
    passages: checks.flatMap(({ passages }) => passages),
    unseen: distinct(unseen, placeOf).sort(byPlace),
    thrown: distinct(
      checks.flatMap(({ thrown }) => thrown),
      (error) => (error.file ? placeOf(error) : error.reason),
    ),
    failures: checks.flatMap(({ failures }) => failures),
  };
}

/** The report, and the plans with which a changed copy of the project can be checked again. */
export async function examine(settings: Settings): Promise<{ report: Report; plans: Plan[] }> {
  const checks: Check[] = [];
  for (const platform of settings.platforms)
    checks.push(...(await checkPlatform(platform, settings)));
  const report = reportOf(checks, settings);
  if (report.screens.length + report.parts.length === 0) {
    throw new BuildError(
      `There is no such controller on ${settings.platforms.join(' or ')}. Choose another --platform.`,
    );
  }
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
