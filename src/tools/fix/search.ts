// Finds the largest set of repairs that passes the proof.
//
// Each round takes every cause's best repair that has not failed yet, and tries them all at once:
// 1. The app must behave as before. If not, the repairs that are to blame are found.
// 2. The finder must no longer report their causes.
// A repair that fails is never chosen again, so its cause moves on to its next one, or is left.
// The search ends with a round in which nothing fails. For most apps that is the first.
import { placeOf } from '../build/positions';
import type { Report } from '../leaks/report';
import { type Cause, causesIn, grows } from './causes';
import { type Choice, filesOf, keyOf, mayHaveMade, screensOf, whyNotGone } from './choices';
import { findCulprits, samplesOf } from './culprits';
import type { Draft, KitSetUp } from './drafts';
import type { Difference } from './proof/compare';
import type { Proof } from './proof/proof';
import { Refusal } from './refusals';
import type { Repair, Situation } from './repairs/repair';
import type { FileChange } from './workspace';

export interface Solution {
  choices: Choice[];
  draft: Draft;
  /** The report on the app with these repairs. */
  after: Report;
}

/** All that the search needs of the source, the disk and the running app. */
export interface Means {
  proof: Pick<Proof, 'covers' | 'involves' | 'differencesWith' | 'reportWith'>;
  setUp: KitSetUp;
  plan(cause: Cause, situation: Situation): Repair[] | Refusal;
  draft(repairs: Repair[], situation: Situation): Draft;
  /** Why the project's own file cannot take a change, if it cannot. */
  obstacleTo(change: FileChange): string | undefined;
}

/** How many controllers may get `$.keepAlive()` on suspicion, before the kit is given up. */
const MOST_GUESSES = 4;
/** For a cause that does not grow: its own file, and that of its screen's opener. */
const MOST_FILES = 2;
/** The kit's set-up alone. */
const NO_EDITS: Repair = { action: '', needsKit: true, edits: [] };

export class Search {
  /** By place in the original. */
  readonly refusals = new Map<string, Refusal>();
  /** Why the kit is not used, if it was wanted. */
  kitTrouble?: string;
  private readonly causes: Map<string, Cause>;
  /** The repairs that failed, by `keyOf`, and the causes for which none can pass, by place. */
  private readonly failures = new Map<string, Refusal>();
  private guesses = 0;

  constructor(
    private readonly before: Report,
    public situation: Situation,
    private readonly means: Means,
  ) {
    this.causes = causesIn(before);
  }

  async run(): Promise<Solution> {
    const { proof } = this.means;
    for (;;) {
      const choices = this.choose();
      const draft = this.draftOf(choices);
      if (choices.length === 0) return { choices, draft, after: this.before };
      const differences = await proof.differencesWith(draft);
      if (differences.length > 0) {
        await this.blame(choices, differences);
        continue;
      }
      const after = await proof.reportWith(draft, screensOf(choices));
      if (this.isSettledBy(after, choices, draft)) return { choices, draft, after };
    }
  }

  private draftOf(choices: Pick<Choice, 'repair'>[]): Draft {
    const repairs = choices.map(({ repair }) => repair);
    return this.means.draft(repairs, this.situation);
  }

  private obstacleTo(repair: Repair): string | undefined {
    return this.draftOf([{ repair }]).changes.map(this.means.obstacleTo).find(Boolean);
  }

  /** The causes that grow come first: if one of them brings the kit in, the others may use it. */
  private choose(): Choice[] {
    const choices: Choice[] = [];
    const causes = [...this.causes.values()].sort((a, b) => Number(grows(b)) - Number(grows(a)));
    for (const cause of causes) {
      const hasKit = choices.some(({ repair }) => repair.needsKit);
      const found = this.bestFor(cause, hasKit);
      if (found === NO_EDITS) return this.choose();
      if (found instanceof Refusal) this.refusals.set(placeOf(cause), found);
      else choices.push({ cause, repair: found });
    }
    return choices;
  }

  /** Gives NO_EDITS if it had to give the kit up, which changes every plan. */
  private bestFor(cause: Cause, hasKit: boolean): Repair | Refusal {
    const { proof, setUp, plan } = this.means;
    const repairs = this.failures.get(placeOf(cause)) ?? plan(cause, this.situation);
    if (repairs instanceof Refusal) return repairs;
    if (!proof.covers(cause)) return new Refusal('not-recorded');

    const refusals: Refusal[] = [];
    for (const repair of repairs) {
      const refusal =
        this.failures.get(keyOf({ cause, repair })) ?? this.whyTooLarge(cause, repair, hasKit);
      const kitTrouble =
        !refusal && repair.needsKit && (setUp.trouble ?? this.obstacleTo(NO_EDITS));
      if (kitTrouble) {
        this.giveUpKit(kitTrouble);
        return NO_EDITS;
      }
      const obstacle = refusal ? undefined : this.obstacleTo(repair);
      if (!refusal && !obstacle) return repair;
      refusals.push(refusal ?? new Refusal('file-in-the-way', obstacle!));
    }
    return refusals[0];
  }

  /** A cause that does not grow is worth a small edit, and no more. */
  private whyTooLarge(cause: Cause, repair: Repair, hasKit: boolean): Refusal | undefined {
    if (grows(cause) || this.situation.kit === 'preferred') return undefined;
    const bringsKit = repair.needsKit && this.means.setUp.installs && !hasKit;
    const isSmall = !bringsKit && filesOf(repair).length <= MOST_FILES;
    return isSmall ? undefined : new Refusal('not-worth-it');
  }

  /** Learns from a report on the repaired app. True if there was nothing to learn. */
  private isSettledBy(after: Report, choices: Choice[], draft: Draft): boolean {
    const remaining = causesIn(after, draft.originOf);
    const knownBefore = this.failures.size + this.causes.size;
    for (const choice of choices) {
      const refusal = whyNotGone(choice.cause, remaining, after);
      if (refusal?.isTakenBack) this.ruleOut(choice, refusal);
      else if (refusal) this.refusals.set(placeOf(choice.cause), refusal);
    }
    const fresh = [...remaining.values()].filter((cause) => !this.causes.has(placeOf(cause)));
    const culprits = choices.filter((choice) => fresh.some((cause) => mayHaveMade(choice, cause)));
    for (const choice of culprits) {
      const made = fresh.find((cause) => mayHaveMade(choice, cause))!;
      this.failures.set(keyOf(choice), new Refusal('new-leak', made));
    }
    // One cause can also hide another, and a second run must find nothing to do.
    if (culprits.length === 0) for (const cause of fresh) this.causes.set(placeOf(cause), cause);
    return this.failures.size + this.causes.size === knownBefore;
  }

  /** Rules out whatever made the app behave differently. */
  private async blame(choices: Choice[], all: Difference[]): Promise<void> {
    const { proof, setUp } = this.means;
    const differences = samplesOf(all);
    const tryOnly = async (some: Pick<Choice, 'repair'>[]): Promise<Difference | undefined> =>
      (await proof.differencesWith(this.draftOf(some), differences))[0];
    const installs = setUp.installs && choices.some(({ repair }) => repair.needsKit);
    if (installs && this.keepAliveFor(all)) return;
    const bySetUp = installs && (await tryOnly([{ repair: NO_EDITS }]));
    if (bySetUp) return this.adaptSetUp(bySetUp);

    // A repair can only change a run that loads one of its files. Often there is just one.
    const suspectsOf = (difference: Difference): Choice[] =>
      choices.filter(({ cause, repair }) =>
        [cause.file, ...filesOf(repair)].some((file) => proof.involves(difference, file)),
      );
    const certain = all.filter((difference) => suspectsOf(difference).length === 1).reverse();
    const suspects = [...new Set(differences.flatMap(suspectsOf))];
    const culprits =
      certain.length > 0
        ? new Map(certain.map((difference) => [suspectsOf(difference)[0], difference]))
        : await findCulprits(suspects.length > 0 ? suspects : choices, differences, tryOnly);
    for (const [choice, difference] of culprits) this.takeBack(choice, difference);
  }

  private takeBack(choice: Choice, { text, isLostWork }: Difference): void {
    // Any other repair would stop the same work.
    if (isLostWork) this.failures.set(placeOf(choice.cause), new Refusal('work-lost', text));
    else this.ruleOut(choice, new Refusal('behaviour-changed', text));
  }

  /** Each try costs a round, so a cause that does not grow gets only one. */
  private ruleOut(choice: Choice, refusal: Refusal): void {
    const isLastTry = !grows(choice.cause) && this.situation.kit !== 'preferred';
    this.failures.set(isLastTry ? placeOf(choice.cause) : keyOf(choice), refusal);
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
  }
}
