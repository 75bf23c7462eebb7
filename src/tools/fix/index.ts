// `anneal fix`: finds the leaks in a copy of the project, searches for repairs that pass the proof,
// and only then writes them into the project.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BuildError } from '../build/build-error';
import { byPlace } from '../build/positions';
import type { Project } from '../build/project';
import { describeProblem } from '../leaks/problems';
import type { Leak, Report } from '../leaks/report';
import type { Settings } from '../leaks/settings';
import { type Cause, causesIn } from './causes';
import { screensOf } from './choices';
import { coverageOf, linesOnlyRead } from './coverage';
import { draftOf, type KitSetUp } from './drafts';
import { Proof } from './proof/proof';
import { NO_FACTS } from './proof/protocol';
import { Refusal } from './refusals';
import { isUnseenPage } from './repairs/creators';
import { planRepairs } from './repairs/plan';
import type { Situation } from './repairs/repair';
import type { Entry, FixResult, Left } from './result';
import { isOwnEvent } from './safety/own-events';
import { Search, type Solution } from './search';
import { onScreens, situationOf } from './situation';
import { AppSource } from './source/app-source';
import { type FileChange, Workspace } from './workspace';
import { obstacleTo, writeChanges } from './write';

export interface FixOptions {
  dryRun: boolean;
  /** Repairs use the kit wherever they can, also in an app that does not have it yet. */
  kit?: boolean;
  /** What `anneal init` would do. It is asked of the copy. */
  setUpFor(project: Project): KitSetUp;
}

const leaksOf = (causes: Cause[]): Leak[] => causes.flatMap(({ leaks }) => leaks);

/** How many of a report's causes have a repair to try, as far as the source alone can tell. */
export function countRepairable(project: Project, report: Report): number {
  const causes = [...causesIn(report).values()];
  if (causes.length === 0) return 0;
  const situation = situationOf(new AppSource(project), NO_FACTS, leaksOf(causes));
  return causes.filter(({ leaks }) => !(planRepairs(leaks, situation) instanceof Refusal)).length;
}

function entryOf({ file, line, leaks, screens }: Cause): Entry {
  const { code, kind, holder, growth } = leaks.find((leak) => leak.growth === 'grows') ?? leaks[0];
  return { file, line, code, kind, holder, growth, screens };
}

function leftOver({ after, draft }: Solution, { refusals }: Search, dryRun: boolean): Left[] {
  return [...causesIn(after, draft.originOf)].map(([place, cause]) => {
    const [leak] = cause.leaks;
    const { id, message, advice, isTakenBack } = refusals.get(place)!;
    const line = dryRun ? cause.line : leak.line;
    return {
      ...entryOf(cause),
      line,
      refusal: id,
      reason: message,
      fix: advice ?? leak.fix,
      takenBack: isTakenBack,
    };
  });
}

/** The proof shows only that their repairs work once they are disposed. */
function unseenPages({ choices }: Solution, situation: Situation): string[] {
  const disposed = choices.filter(({ repair }) => repair.needsKit || repair.needsOwner);
  return [...new Set(screensOf(disposed))].filter((name) => isUnseenPage(name, situation));
}

function notesOn(solution: Solution, { kitTrouble, situation }: Search, setUp: KitSetUp): string[] {
  const { after, draft } = solution;
  const notes = draft.usesKit ? [...setUp.notes] : [];
  if (draft.keptAlive.length > 0)
    notes.push(
      `Used again after they close, and so kept with $.keepAlive(): ${draft.keptAlive.join(', ')}.`,
    );
  if (kitTrouble) notes.push(`The kit could not be set up, so no repair uses it. ${kitTrouble}`);
  const pages = unseenPages(solution, situation);
  if (pages.length > 0)
    notes.push(
      `The finder disposed these itself, since it opened them directly and they have no window: ${pages.join(', ')}. ` +
        "Check that your app does too: through an owner that closes, its navigation's hook, or dispose().",
    );
  const errors = after.screens.filter(({ status }) => status === 'error');
  const unchecked = [...new Set(errors.map(({ controller }) => controller))];
  if (unchecked.length > 0)
    notes.push(`Not checked, and so not repaired: ${unchecked.join(', ')}. anneal leaks says why.`);
  return [...notes, ...after.warnings];
}

async function fixIn(
  workspace: Workspace,
  app: AppSource,
  proof: Proof,
  settings: Settings,
  { dryRun, kit, setUpFor }: FixOptions,
): Promise<{ result: FixResult; changes: FileChange[] }> {
  const { project, signal } = settings;
  const before = await proof.findLeaks();
  if (before.failures.length > 0 && before.screens.every(({ status }) => status === 'error')) {
    const [{ platform, ...problem }] = before.failures;
    throw new BuildError(`The app does not start on ${platform}. ${describeProblem(problem)}`);
  }
  const causes = [...causesIn(before).values()];
  const ownEvents = leaksOf(causes).flatMap(({ file, heldBy: { event } }) =>
    isOwnEvent(app, app.controllerOf(file), event) ? event! : [],
  );
  const facts = causes.length > 0 ? await proof.recordOriginal(causes, ownEvents) : NO_FACTS;

  const setUp = setUpFor(workspace.project);
  const obstacle = (change: FileChange): string | undefined => obstacleTo(project.dir, change);
  const situation = situationOf(app, facts, leaksOf(causes));
  // install() changes every controller, so it is only added for a repair that cannot do without.
  const hasKit = !setUp.installs && !setUp.trouble;
  if (situation.kit === 'preferred' && !kit && !hasKit) situation.kit = 'if needed';
  const search = new Search(before, situation, {
    proof,
    setUp,
    plan: ({ leaks, line, screens }, now) =>
      planRepairs(
        leaks.map((leak) => ({ ...leak, line })),
        onScreens(now, screens),
      ),
    draft: (repairs, now) => draftOf(repairs, setUp, now, workspace),
    obstacleTo: obstacle,
  });
  let solution: Solution;
  // If a file changes during the last round, the repairs that remain are proved again without it.
  do {
    solution = await search.run();
    // A Ctrl-C that has just come in gets its turn.
    await nextTurn();
    signal.throwIfAborted();
  } while (solution.draft.changes.some(obstacle));

  const { choices, draft, after } = solution;
  if (!dryRun) writeChanges(project.dir, draft.changes);
  const result = {
    project: before.project,
    dryRun,
    repaired: choices
      .map(({ cause, repair }) => ({
        ...entryOf(cause),
        action: repair.action,
        onlyRead: linesOnlyRead(app, onScreens(situation, cause.screens).facts, repair),
      }))
      .sort(byPlace),
    left: leftOver(solution, search, dryRun),
    files: draft.changes.map(({ file }) => file),
    comparedSteps: proof.stepCount(draft.changes),
    coverage: choices.length > 0 ? coverageOf(app, facts) : undefined,
    notes: notesOn(solution, search, setUp),
    before,
    after,
  };
  return { result, changes: draft.changes };
}

export async function fixLeaks(
  settings: Settings,
  options: FixOptions,
): Promise<{ result: FixResult; changes: FileChange[] }> {
  const workspace = new Workspace(settings.project);
  // It reads each file when first asked, which is never while the copy has changes.
  const app = new AppSource(workspace.project);
  const proof = new Proof(workspace, app, settings);
  try {
    return await fixIn(workspace, app, proof, settings, options);
  } catch (error) {
    // The user knows the files by their place in the project.
    if (error instanceof Error)
      error.message = error.message.replaceAll(workspace.project.dir, settings.project.dir);
    throw error;
  } finally {
    await proof.close();
    workspace.dispose();
  }
}
