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
import { type Choice, keyOf, mayHaveMade, type Refusal, screensOf, whyNotGone } from './choices';
import { findCulprits, samplesOf } from './culprits';
import { type Draft, draftOf, type KitSetUp } from './drafts';
import type { Difference } from './proof/compare';
import type { Proof, Selection } from './proof/proof';
import { planRepairs } from './repairs/plan';
import { type Repair, type Situation, Unrepairable } from './repairs/repair';
import { WORK_ADVICE } from './repairs/work';
import type { FileChange, Workspace } from './workspace';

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
  private samples: Difference[] = [];
  private guesses = 0;

  constructor(
    private readonly before: Report,
    public situation: Situation,
    private readonly means: Means,
  ) {
    this.causes = causesIn(before);
    this.spareWork();
  }

  async run(): Promise<Solution> {
    const { proof } = this.means;
    for (;;) {
      const choices = this.choose();
      const draft = this.draft(choices.map(({ repair }) => repair));
      if (choices.length === 0) return { choices, draft, after: this.before };

      // Once the app has passed as a whole, a second choice is first tried on its own screens
      // alone.
      const untried = choices.filter((choice) => this.passed && !this.passed.has(keyOf(choice)));
      if (untried.length > 0) {
        const partial = await proof.reportWith(draft.changes, screensOf(untried));
        if (!this.isSettledBy(partial, choices, draft)) continue;
      }
      const differences = await this.compare(choices, draft);
      if (differences.length > 0) {
        await this.blame(choices, differences);
        continue;
      }
      this.passed = new Map(choices.map((choice) => [keyOf(choice), choice]));
      const after = await proof.reportWith(draft.changes);
      if (this.isSettledBy(after, choices, draft)) return { choices, draft, after };
    }
  }

  /** The few runs that differed last time come first, since they are likely to do so again. */
  private async compare(choices: Choice[], { changes }: Draft): Promise<Difference[]> {
    const { proof } = this.means;
    const again = await proof.differencesWith(changes, { differences: this.samples });
    return again.length > 0
      ? again
      : proof.differencesWith(changes, this.screensToCompare(choices));
  }

  /**
   * All, unless these repairs are a part of those that passed. Then only the others' screens
   * change.
   */
  private screensToCompare(choices: Choice[]): Selection | undefined {
    const keys = choices.map(keyOf);
    const { passed } = this;
    if (!passed || !keys.every((key) => passed.has(key))) return undefined;
    const dropped = [...passed].filter(([key]) => !keys.includes(key)).map(([, choice]) => choice);
    return { screens: screensOf(dropped) };
  }

  /**
   * install() would end a `$.listenTo` by itself, even one that is left because it does real work.
   */
  private spareWork(): void {
    const { app, lingering } = this.situation;
    const working = [...this.causes.values()].filter(({ leaks }) => {
      const repairs =
        /\$\.(listenTo|addListener)/.test(leaks[0].code) && planRepairs(leaks, this.situation);
      return repairs instanceof Unrepairable && repairs.advice === WORK_ADVICE;
    });
    const controllers = working.flatMap(({ file }) => app.controllerOf(file) ?? []);
    this.revise({ lingering: new Set([...lingering, ...controllers]) });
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
  private async blame(choices: Choice[], all: Difference[]): Promise<void> {
    const { proof, setUp } = this.means;
    const differences = samplesOf(all);
    this.samples = differences;
    if (setUp.installs && choices.some(({ repair }) => repair.needsKit)) {
      if (this.keepAliveFor(all)) return;
      const [bySetUp] = await proof.differencesWith(this.draft([NO_EDITS]).changes, {
        differences,
      });
      if (bySetUp) return this.adaptSetUp(bySetUp);
    }
    const tryOnly = async (some: Choice[]): Promise<Difference | undefined> => {
      const { changes } = this.draft(some.map(({ repair }) => repair));
      return (await proof.differencesWith(changes, { differences }))[0];
    };
    for (const [choice, difference] of await findCulprits(choices, differences, tryOnly))
      this.takeBack(choice, difference);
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

  /**
   * The kit itself warns of a controller that is used after its end. True if it named a new one.
   */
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
