import path from 'node:path';
import { BuildError } from '../build/build-error';
import { compileProject } from '../build/compile-project';
import type { CompiledApp } from '../build/compiled-app';
import { basesOf, controllerScripts } from '../build/controllers';
import { placeOf } from '../build/positions';
import type { Platform } from '../build/project';
import { screenConfig } from './config';
import type { Part, Report, ScreenReport } from './report';
import type { Job, Outcome } from './run/protocol';
import { runJob } from './run/workers';
import { matches, type Settings } from './settings';
import { failed, problemOf, skipped, verdictOf } from './verdicts';

/** The first pass over an app. */
interface Survey {
  screens: string[];
  parts: Part[];
  /** There is none for a screen that is skipped. */
  outcomes: Map<string, Outcome>;
}

const ACTIVITIES = { count: 'visiting', diagnose: 'diagnosing' };

function run(
  task: Job['task'],
  compiled: CompiledApp,
  settings: Settings,
  screens: string[],
  withoutIndex = false,
): Promise<Map<string, Outcome>> {
  const { configFile, cycles, onProgress, signal } = settings;
  const onScreen = (name: string): void =>
    onProgress(
      compiled.platform,
      `${ACTIVITIES[task]} ${name} (${screens.indexOf(name) + 1}/${screens.length})`,
    );
  return runJob(
    { task, resourcesDir: compiled.resourcesDir, configFile, cycles, screens, withoutIndex },
    onScreen,
    signal,
  );
}

/** A controller without a window, or one that cannot run alone, is judged by the screens that create it and clean up after it. */
function findParts(
  compiled: CompiledApp,
  outcomes: Map<string, Outcome>,
  isAskedFor: (name: string) => boolean,
): Part[] {
  const scripts = controllerScripts(compiled);
  const users = new Map<string, Set<string>>();
  for (const [screen, { trouble, created = [] }] of outcomes) {
    const used = trouble
      ? []
      : created.flatMap((name) => [name, ...basesOf(compiled, scripts.get(name))]);
    for (const name of used)
      if (name !== screen) users.set(name, (users.get(name) ?? new Set<string>()).add(screen));
  }
  const isPart = (name: string): boolean =>
    users.has(name) && name !== 'index' && !isAskedFor(name) && !outcomes.get(name)?.hasWindow;
  return [...outcomes.keys()]
    .filter(isPart)
    .map((controller) => ({
      controller,
      platform: compiled.platform,
      partOf: [...(users.get(controller) ?? [])].filter((name) => !isPart(name)),
    }))
    .filter(({ partOf }) => partOf.length > 0);
}

async function survey(compiled: CompiledApp, settings: Settings): Promise<Survey> {
  const { config, only } = settings;
  const names = [...controllerScripts(compiled).keys()].filter(
    (name) => only?.some((pattern) => matches(pattern, name)) ?? true,
  );
  const isNamed = (name: string): boolean => only?.includes(name) === true;
  const outcomes = await run(
    'count',
    compiled,
    settings,
    names.filter((name) => isNamed(name) || !screenConfig(config, name)?.skip),
  );
  const parts = findParts(
    compiled,
    outcomes,
    (name) => isNamed(name) || screenConfig(config, name) !== undefined,
  );
  return {
    screens: names.filter((name) => !parts.some(({ controller }) => controller === name)),
    parts,
    outcomes,
  };
}

type Gaps = Pick<Report, 'standIns' | 'missingRoutes'>;

/** What the headless Titanium had no real answer for, over several runs. */
function gapsIn(runs: Partial<Gaps>[]): Gaps {
  const all = (name: keyof Gaps): string[] =>
    [...new Set(runs.flatMap((each) => each[name] ?? []))].sort();
  return { standIns: all('standIns'), missingRoutes: all('missingRoutes') };
}

async function checkApp(
  compiled: CompiledApp,
  settings: Settings,
): Promise<Omit<Report, 'project' | 'cycles'>> {
  const [{ config, configFile }, { platform }] = [settings, compiled];
  const { screens: names, parts, outcomes } = await survey(compiled, settings);
  const { startTrouble, withoutIndex } =
    [...outcomes.values()].find((outcome) => outcome.startTrouble) ?? {};
  const diagnosed = await run(
    'diagnose',
    compiled,
    settings,
    names.filter((name) => outcomes.get(name)?.isSuspect),
    withoutIndex,
  );

  const screens = names.map((controller): ScreenReport => {
    const [outcome, own] = [
      diagnosed.get(controller) ?? outcomes.get(controller),
      screenConfig(config, controller),
    ];
    if (!outcome)
      return { controller, platform, ...skipped(own?.skip as string | true), caveats: [] };
    const verdict = outcome.trouble
      ? failed(problemOf(outcome.trouble, compiled, configFile))
      : verdictOf(outcome, own);
    const caveats =
      outcomes
        .get(controller)
        ?.caveats?.filter(({ status }) => status === verdict.status && !own?.expectLeak) ?? [];
    return { controller, platform, ...verdict, caveats: caveats.map(({ text }) => text) };
  });
  const start = startTrouble && problemOf(startTrouble, compiled, configFile);
  const warnings = start
    ? [
        `On ${platform}, the app did not start properly${start.file ? ` (${placeOf(start)})` : ''}: ${start.reason}`,
      ]
    : [];
  return { screens, parts, ...gapsIn([...outcomes.values()]), warnings };
}

async function withCompiled<Result>(
  platform: Platform,
  settings: Settings,
  action: (compiled: CompiledApp, settings: Settings) => Promise<Result>,
): Promise<Result> {
  const {
    project,
    config: { deployType = 'production' },
    onProgress,
  } = settings;
  onProgress(platform, 'compiling');
  const compiled = await compileProject(project.dir, { platform, deployType });
  try {
    return await action(compiled, settings);
  } finally {
    compiled.dispose();
    onProgress(platform, 'done');
  }
}

/** The screens that are not skipped. It takes a run to tell them from parts. */
export async function findScreens(platform: Platform, settings: Settings): Promise<string[]> {
  const { screens, outcomes } = await withCompiled(platform, { ...settings, cycles: 1 }, survey);
  return screens.filter((name) => outcomes.has(name));
}

/** Compiles a project and checks its screens. The project itself is only read. */
export async function findLeaks(settings: Settings): Promise<Report> {
  const { project, platforms } = settings;
  // Every platform runs to its end, so that each removes its files.
  const settled = await Promise.allSettled(
    platforms.map((platform) => withCompiled(platform, settings, checkApp)),
  );
  const results = settled.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  const screens = results.flatMap((result) => result.screens);
  if (screens.length === 0)
    throw new BuildError(
      `There is no such controller on ${platforms.join(' or ')}. Choose another --platform.`,
    );
  return {
    project: path.basename(project.dir),
    cycles: settings.cycles,
    screens,
    parts: results.flatMap(({ parts }) => parts),
    ...gapsIn(results),
    warnings: results.flatMap(({ warnings }) => warnings),
  };
}
