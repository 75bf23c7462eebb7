// Finds the largest set of repairs that passes the proof.
//
// Each round takes every cause's best repair that has not failed yet, and tries them all at once:
// 1. The app must behave as before. If not, halving the set finds the repairs that are to blame.
// 2. The finder must no longer report their causes.
// A repair that fails is never chosen again, so its cause moves on to its next one, or is left.
// The search ends with a round in which nothing fails. For most apps that is the first.
import { placeOf } from '../build/positions';
import type { Report } from '../leaks/report';
import { type Cause, causesIn } from './causes';
import { type Draft, draftOf, type KitSetUp } from './drafts';
import type { Difference } from './proof/compare';
import type { Proof, Selection } from './proof/proof';
import { splicesOf } from './repairs/clean-ups';
import { planRepairs } from './repairs/plan';
import { type Repair, type Situation, Unrepairable } from './repairs/repair';
import { WORK_ADVICE } from './repairs/work';
import type { FileChange, Workspace } from './workspace';

export interface Choice {
  cause: Cause;
  repair: Repair;
}

/** Why a cause has no repair. */
export interface Refusal {
  reason: string;
  advice?: string;
  /** A repair was made, and failed the proof. */
  wasTakenBack: boolean;
}

export interface Solution {
  choices: Choice[];
  draft: Draft;
  /** The report on the app with these repairs. */
  after: Report;
}

interface Means {
  workspace: Workspace;
  proof: Proof;
  setUp: KitSetUp;
  /** Why the project's own file cannot take a change, if it cannot. */
  obstacleTo(change: FileChange): string | undefined;
}

/** How many controllers may get `$.keepAlive()` on suspicion, before the kit is given up. */
const MOST_GUESSES = 4;
/** The kit's set-up alone. */
const NO_EDITS: Repair = { action: '', needsKit: true, edits: [] };

export class Search {
  /** By place in the original. */
  readonly refusals = new Map<string, Refusal>();
  /** Why the kit is not used, if it was tried. */
  kitTrouble?: string;
  private readonly causes: Map<string, Cause>;
  /** The repairs that failed, by `keyOf`, and the causes for which none can pass, by place. */
  private readonly failures = new Map<string, Refusal>();
  /** The last repairs with which the app behaved as before, by `keyOf`. */
  private passed?: Map<string, Choice>;
  private guesses = 0;

  constructor(
    private readonly before: Report,
    private situation: Situation,
    private readonly means: Means,
  ) {
    this.causes = causesIn(before);
  }

  async run(): Promise<Solution> {
    const { proof } = this.means;
    for (;;) {
      const choices = this.choose();
      const draft = this.draft(choices.map(({ repair }) => repair));
      if (choices.length === 0) return { choices, draft, after: this.before };

      // Once the app has passed as a whole, a second choice is first tried on its own screens alone.
      const untried = choices.filter((choice) => this.passed && !this.passed.has(keyOf(choice)));
      if (untried.length > 0) {
        const partial = await proof.reportWith(draft.changes, screensOf(untried));
        if (!this.isSettledBy(partial, choices, draft)) continue;
      }
      const differences = await proof.differencesWith(
        draft.changes,
        this.screensToCompare(choices),
      );
      if (differences.length > 0) {
        await this.blame(choices, differences);
        continue;
      }
      this.passed = new Map(choices.map((choice) => [keyOf(choice), choice]));
      const after = await proof.reportWith(draft.changes);
      if (this.isSettledBy(after, choices, draft)) return { choices, draft, after };
    }
  }

  /** All, unless these repairs are a part of those that passed. Then only the others' screens change. */
  private screensToCompare(choices: Choice[]): Selection | undefined {
    const keys = choices.map(keyOf);
    const { passed } = this;
    if (!passed || !keys.every((key) => passed.has(key))) return undefined;
    const dropped = [...passed].filter(([key]) => !keys.includes(key)).map(([, choice]) => choice);
    return { screens: screensOf(dropped) };
  }

  private draft(repairs: Repair[]): Draft {
    return draftOf(repairs, this.means.setUp, this.situation, this.means.workspace);
  }

  private obstacleTo(repair: Repair): string | undefined {
    return this.draft([repair]).changes.map(this.means.obstacleTo).find(Boolean);
  }

  private choose(): Choice[] {
    if (this.situation.kit !== 'unavailable' && this.causes.size > 0) {
      const obstacle = this.means.setUp.trouble ?? this.obstacleTo(NO_EDITS);
      if (obstacle) this.giveUpKit(obstacle);
    }
    return [...this.causes.values()].flatMap((cause) => {
      const found = this.bestFor(cause);
      if ('edits' in found) return { cause, repair: found };
      this.refusals.set(placeOf(cause), found);
      return [];
    });
  }

  private bestFor(cause: Cause): Repair | Refusal {
    const known = this.failures.get(placeOf(cause));
    if (known) return known;
    const leaks = cause.leaks.map((leak) => ({ ...leak, line: cause.line }));
    const repairs = planRepairs(leaks, this.situation);
    if (repairs instanceof Unrepairable)
      return { reason: repairs.message, advice: repairs.advice, wasTakenBack: false };

    if (!this.means.proof.covers(cause)) {
      const reason = 'The app hung while it was recorded, so no repair can be proved.';
      return { reason, wasTakenBack: false };
    }

    const refusals: Refusal[] = [];
    for (const repair of repairs) {
      const obstacle = this.obstacleTo(repair);
      const failure = this.failures.get(keyOf({ cause, repair }));
      if (!obstacle && !failure) return repair;
      refusals.push(failure ?? { reason: obstacle!, wasTakenBack: false });
    }
    return refusals[0];
  }

  /** Learns from a report on the repaired app. True if there was nothing to learn. */
  private isSettledBy(after: Report, choices: Choice[], draft: Draft): boolean {
    const remaining = causesIn(after, draft.originOf);
    const knownBefore = this.failures.size + this.causes.size;
    for (const choice of choices) {
      const reason = whyNotGone(choice.cause, remaining, after);
      if (reason) this.failures.set(keyOf(choice), { reason, wasTakenBack: true });
    }
    const fresh = [...remaining.values()].filter((cause) => !this.causes.has(placeOf(cause)));
    const culprits = choices.filter((choice) => fresh.some((cause) => mayHaveMade(choice, cause)));
    for (const choice of culprits) {
      const reason = `With the repair, ${placeOf(fresh.find((cause) => mayHaveMade(choice, cause))!)} began to leak.`;
      this.failures.set(keyOf(choice), { reason, wasTakenBack: true });
    }
    // One cause can also hide another, and a second run must find nothing to do.
    if (culprits.length === 0) for (const cause of fresh) this.causes.set(placeOf(cause), cause);
    return this.failures.size + this.causes.size === knownBefore;
  }

  /** Rules out whatever made the app behave differently. */
  private async blame(choices: Choice[], differences: Difference[]): Promise<void> {
    const { proof, setUp } = this.means;
    if (setUp.installs && choices.some(({ repair }) => repair.needsKit)) {
      if (this.keepAliveFor(differences)) return;
      const [bySetUp] = await proof.differencesWith(this.draft([NO_EDITS]).changes, {
        differences,
      });
      if (bySetUp) return this.adaptSetUp(bySetUp);
    }
    const isSuspect = ({ cause }: Choice): boolean =>
      differences.some(({ screen }) => screen !== undefined && cause.screens.includes(screen));
    const suspects = choices.filter(isSuspect);
    const cleared = await this.siftHalves(suspects, [], differences);
    if (cleared.length < suspects.length) return;
    const others = choices.filter((choice) => !isSuspect(choice));
    const all = await this.siftHalves(others, cleared, differences);
    // The difference has not shown again, so the app varies by itself and nothing can be proved.
    if (all.length === choices.length)
      for (const choice of choices) this.takeBack(choice, differences[0]);
  }

  /** Gives `cleared`, and those of `group` that do no harm beside them. */
  private async sift(group: Choice[], cleared: Choice[], known: Difference[]): Promise<Choice[]> {
    if (group.length === 0) return cleared;
    const all = [...cleared, ...group];
    const { changes } = this.draft(all.map(({ repair }) => repair));
    const [difference] = await this.means.proof.differencesWith(changes, { differences: known });
    if (!difference) return all;
    if (group.length > 1) return this.siftHalves(group, cleared, known);
    this.takeBack(group[0], difference);
    return cleared;
  }

  private async siftHalves(
    group: Choice[],
    cleared: Choice[],
    known: Difference[],
  ): Promise<Choice[]> {
    const half = Math.ceil(group.length / 2);
    const withFirstHalf = await this.sift(group.slice(0, half), cleared, known);
    return this.sift(group.slice(half), withFirstHalf, known);
  }

  private takeBack(choice: Choice, { text, isLostWork }: Difference): void {
    if (isLostWork) {
      // Any repair would stop the same work.
      const reason = `The closed screen does real work. With the repair, ${text}.`;
      this.failures.set(placeOf(choice.cause), { reason, advice: WORK_ADVICE, wasTakenBack: true });
    } else {
      this.failures.set(keyOf(choice), { reason: `With the repair, ${text}.`, wasTakenBack: true });
    }
  }

  /** The kit itself warns of a controller that is used after its end. True if it named a new one. */
  private keepAliveFor(differences: Difference[]): boolean {
    const { reopened, lingering } = this.situation;
    const named = differences.flatMap(({ usedAfterClose }) => usedAfterClose);
    const fresh = named.filter((name) => !reopened.has(name) && !lingering.has(name));
    if (fresh.length > 0) this.revise({ lingering: new Set([...lingering, ...fresh]) });
    return fresh.length > 0;
  }

  /** install() alone has changed something. The likeliest reason is the screen that closed last. */
  private adaptSetUp({ text, closed }: Difference): void {
    const { reopened, lingering } = this.situation;
    const guess = closed.find((name) => !reopened.has(name) && !lingering.has(name));
    this.guesses++;
    if (guess === undefined || this.guesses > MOST_GUESSES) this.giveUpKit(`With it, ${text}.`);
    else this.revise({ lingering: new Set([...lingering, guess]) });
  }

  private giveUpKit(why: string): void {
    this.kitTrouble = why;
    this.revise({ kit: 'unavailable' });
  }

  private revise(changes: Partial<Situation>): void {
    this.situation = { ...this.situation, ...changes };
    this.passed = undefined;
  }
}

/** Tells one repair from another, though each round plans them anew. */
function keyOf({ cause, repair }: Choice): string {
  return JSON.stringify([placeOf(cause), repair.needsKit, splicesOf(repair.edits, true)]);
}

function screensOf(choices: Choice[]): string[] {
  return choices.flatMap(({ cause }) => cause.screens);
}

/** An owner that outlives its children holds them all, so making one can make a leak. */
function mayHaveMade({ cause, repair }: Choice, fresh: Cause): boolean {
  const ownerFiles = repair.edits.flatMap((edit) => ('file' in edit ? edit.file : []));
  return fresh.file !== cause.file && ownerFiles.includes(fresh.file);
}

function whyNotGone(
  cause: Cause,
  remaining: Map<string, Cause>,
  after: Report,
): string | undefined {
  const still = remaining.get(placeOf(cause));
  if (still) return `With the repair, ${still.screens.join(', ')} still leaked at this line.`;
  const unchecked = after.screens.find(
    ({ controller, status }) => status === 'error' && cause.screens.includes(controller),
  );
  return (
    unchecked &&
    `With the repair, ${unchecked.controller} could not be checked: ${unchecked.reason}`
  );
}
