import type { Leak } from '../leaks/report';
import { mergeLines } from './proof/fact-finder';
import type { Facts } from './proof/protocol';
import type { Situation } from './repairs/repair';
import { keepsItselfAlive, lingeringControllers } from './safety/install';
import { reopenedControllers } from './safety/reopening';
import type { AppSource } from './source/app-source';

function kitFor({ project }: AppSource): Situation['kit'] {
  if (project.kind === 'classic') return 'unavailable';
  // Without a tiapp.xml the build plugin cannot be registered, and the user has a step to do.
  return project.tiappFile ? 'preferred' : 'if needed';
}

/**
 * The situation of a cause that showed on these screens. A line only counts as tried if it ran
 * after one of them had closed, since a repair changes nothing before.
 */
export function onScreens(situation: Situation, screens: string[]): Situation {
  const { facts } = situation;
  const linesRun = mergeLines(screens.map((screen) => facts.linesRunAfter[screen] ?? {}));
  return { ...situation, screens, facts: { ...facts, linesRun } };
}

/** What the source and a run of the unchanged app say, before any repair has been tried. */
export function situationOf(app: AppSource, facts: Facts, leaks: Leak[] = []): Situation {
  const kept = reopenedControllers(app);
  const keptByApp = app
    .scriptsWith('keepAlive')
    .filter(keepsItselfAlive)
    .flatMap(({ controller }) => controller ?? []);
  const lingering = lingeringControllers(app);
  return {
    app,
    facts,
    stacks: [
      // What holds no screen may be meant to outlast the one that starts it.
      ...leaks.filter(({ objectsPerVisit }) => objectsPerVisit > 0).map(({ stack }) => stack),
      ...facts.creations.map((creation) => [creation, ...(creation.callers ?? [])]),
    ],
    kit: kitFor(app),
    reopened: new Set([...facts.reopened, ...kept]),
    lingering: new Set([...lingering, ...keptByApp.filter((name) => !kept.includes(name))]),
  };
}
