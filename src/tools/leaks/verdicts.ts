// From what came of each screen's trips to the entries of a report.
import type { CompiledApp } from '../build/compiled-app';
import { positionOf, textAt } from '../build/frames';
import { append, distinct, nameSome } from '../build/lists';
import { byPlace, placeOf } from '../build/positions';
import { type FullConfig, screenConfig } from './config';
import { expectsLeak, surpriseIn } from './expectations';
import type { ScreenPlan } from './explore/plan';
import { describeProblem, positionAmong, problemOf } from './problems';
import { type Excused, type Findings, type Leak, NO_FINDINGS, type ScreenReport } from './report';
import type { Caveat } from './run/caveats';
import { EXCUSES, type ExcuseId } from './run/excuses';
import type { Judged, Outcome } from './run/judge';
import type { Trouble } from './run/observations';

const MOST_NAMED = 3;
const NO_VISIT: Trouble = {
  message: 'The way to it did not lead there a second time.',
  frames: [],
};

/** Of two findings of one cause, the one that grows, or else the first. */
function mergeLeaks(leaks: Leak[]): Leak[] {
  const byCause = new Map<string, Leak>();
  for (const leak of leaks) {
    const key = `${placeOf(leak)} ${leak.kind}`;
    const known = byCause.get(key);
    if (!known || (leak.growth === 'grows' && known.growth !== 'grows')) byCause.set(key, leak);
  }
  return [...byCause.values()].sort(byPlace);
}

/** The counts are those of the trip that left the most. */
function findingsOf(
  outcomes: Outcome[],
  more: Leak[],
  isOthers: (leak: Leak, outcome: Outcome) => boolean,
): Findings {
  const all = outcomes.flatMap((outcome) => {
    const { findings = NO_FINDINGS } = outcome.verdict ?? {};
    const leaks = findings.leaks.filter((leak) => !isOthers(leak, outcome));
    return leaks.length > 0 ? [{ ...findings, leaks }] : [];
  });
  const [most] = [...all].sort((a, b) => b.retained - a.retained);
  const leaks = mergeLeaks([...all.flatMap((findings) => findings.leaks), ...more]);
  const retained = Math.max(0, ...more.map(({ visits }) => visits));
  return { ...(most ?? { ...NO_FINDINGS, retained }), leaks };
}

const troubleIn = ({ count, verdict }: Outcome): Trouble | undefined =>
  count.trouble ?? verdict?.trouble;

export class Verdicts {
  /** Leaks that one screen's trips brought out in another. */
  private readonly found = new Map<string, Leak[]>();
  /** What piles up by itself while a screen stays open is no fault of those visited meanwhile. */
  private readonly background = new Set<string>();

  constructor(
    private readonly compiled: CompiledApp,
    private readonly config: FullConfig,
    private readonly judged: Judged[],
  ) {
    for (const { trip, verdict } of judged.flatMap(({ outcomes }) => outcomes)) {
      for (const { screen, leak } of verdict?.others ?? []) append(this.found, screen, leak);
      if (trip.kind === 'stay')
        for (const place of verdict?.unowned ?? []) this.background.add(place);
    }
  }

  screens(): ScreenReport[] {
    return this.judged.map((each) => this.reportOn(each));
  }

  /** For each screen and rule, the causes that were excused, or else the most objects that were. */
  excused(): Excused[] {
    const { platform } = this.compiled;
    const all = this.judged.flatMap(({ plan: { controller: screen }, outcomes }) => {
      const entry = (rule: ExcuseId, objects: number, cause?: Leak): Excused => ({
        screen,
        platform,
        rule,
        reason: EXCUSES[rule].reason,
        objects,
        cause,
      });
      const counted = outcomes
        .flatMap(({ count }) => count.excused ?? [])
        .sort((a, b) => b.objects - a.objects);
      const diagnosed = outcomes.flatMap(({ verdict }) => verdict?.excused ?? []);
      return [
        ...diagnosed.map(({ rule, leak }) => entry(rule, leak.objectsPerVisit * leak.visits, leak)),
        ...counted.map(({ rule, objects }) => entry(rule, objects)),
      ];
    });
    return distinct(
      all,
      ({ screen, rule, cause }) => `${screen} ${rule} ${cause && placeOf(cause)}`,
    );
  }

  /** One for each line that gives a view one of its ancestors. */
  cycleWarnings(): string[] {
    const risks = this.judged
      .flatMap(({ outcomes }) => outcomes)
      .flatMap(({ count }) => count.risks);
    const warnings = risks.flatMap(({ kind, name, frames }) => {
      const position = kind === 'cycle' && positionAmong(frames, this.compiled);
      if (!position) return [];
      return (
        `${placeOf(position)}: A view gets a view that contains it as its ${name}. ` +
        'On iOS the two native objects can hold each other, which no check here can see. Leave that property out.'
      );
    });
    return [...new Set(warnings)].sort();
  }

  private reportOn({ plan, outcomes: all, trouble: breakdown }: Judged): ScreenReport {
    const { controller, reached } = plan;
    const { skip, expectLeak } = screenConfig(this.config, controller) ?? {};
    const entry = { controller, platform: this.compiled.platform };
    const stoppedAt = plan.wall && { ...plan.wall, code: textAt(this.compiled, plan.wall) };
    const way = { reached, stoppedAt, unused: plan.isUnused };
    const rest = { ...NO_FINDINGS, caveats: [], ...way, holders: [] };
    if (plan.trips.length === 0 && !plan.trouble) {
      const reason = typeof skip === 'string' ? skip : 'The config file skips it.';
      return { ...entry, status: 'skipped', passed: true, reason, ...rest };
    }

    const main = all.filter(({ trip }) => !trip.isSpare);
    const outcomes = main.filter((outcome) => !troubleIn(outcome) && outcome.count.visits > 0);
    // A suspect that could not be diagnosed is not clean, and the config file's own errors count.
    const fatal = main.find(
      ({ trip, count, verdict }) =>
        verdict?.trouble ?? (trip.start.isStrict && !trip.isExtra && count.trouble),
    );
    if (fatal || outcomes.length === 0) {
      const trouble =
        plan.trouble ??
        breakdown ??
        (fatal ? [fatal] : main).map(troubleIn).find(Boolean) ??
        NO_VISIT;
      return {
        ...entry,
        status: 'error',
        passed: false,
        ...problemOf(trouble, this.compiled, this.config.file),
        ...rest,
      };
    }

    const findings = this.findingsOn(controller, outcomes, all);
    const status = findings.leaks.length > 0 ? 'leaked' : 'clean';
    const reason = expectsLeak(expectLeak) ? surpriseIn(findings.leaks, expectLeak) : undefined;
    const passed = expectsLeak(expectLeak) ? !reason : status === 'clean' || plan.isUnused === true;
    const isPartial =
      outcomes.some(
        ({ trip, count }) => count.madeUp.length > 0 || (count.thrown && !trip.isExtra),
      ) || plan.directly?.guessed !== undefined;
    const isLeak = (holder: Leak): boolean =>
      findings.leaks.some((leak) => placeOf(leak) === placeOf(holder));
    const holders = mergeLeaks(outcomes.flatMap(({ verdict }) => verdict?.holders ?? [])).filter(
      (each) => !isLeak(each),
    );
    const caveats = expectLeak ? [] : this.caveatsOn(plan, outcomes, status);
    return {
      ...entry,
      status,
      passed,
      ...(reason && { reason }),
      ...findings,
      caveats,
      ...way,
      holders,
      checked: isPartial ? 'part' : 'whole',
    };
  }

  private findingsOn(controller: string, outcomes: Outcome[], all: Outcome[]): Findings {
    const isBackground = (leak: Leak, { trip, verdict }: Outcome): boolean =>
      trip.kind !== 'stay' &&
      this.background.has(placeOf(leak)) &&
      verdict?.unowned.includes(placeOf(leak)) === true;
    const findings = findingsOf(outcomes, this.found.get(controller) ?? [], isBackground);
    const { expectLeak } = screenConfig(this.config, controller) ?? {};
    if (!expectsLeak(expectLeak) || !surpriseIn(findings.leaks, expectLeak)) return findings;
    const spare = all.filter(({ trip }) => trip.isSpare);
    const together = findingsOf(
      [...outcomes, ...spare],
      this.found.get(controller) ?? [],
      isBackground,
    );
    return surpriseIn(together.leaks, expectLeak) ? findings : together;
  }

  private caveatsOn(plan: ScreenPlan, outcomes: Outcome[], status: Caveat['status']): string[] {
    const leaking = outcomes.filter(({ verdict }) => verdict?.findings.leaks.length);
    const counts = (status === 'leaked' ? leaking : outcomes).map(({ count }) => count);
    const caveats = counts
      .flatMap((count) => count.caveats)
      .filter((caveat) => caveat.status === status);
    const texts = [...this.howItWasOpened(plan, outcomes), ...caveats.map(({ text }) => text)];
    if (leaking.some(({ trip }) => trip.kind === 'reopened') && plan.reached === 'exploring') {
      texts.push(
        'It was closed and opened from outside, because a script of the app creates index again.',
      );
    }

    const thrown = counts.find((count) => count.thrown)?.thrown;
    if (thrown) {
      texts.push(
        `It threw, so some of its code did not run: ${describeProblem(problemOf(thrown, this.compiled))}`,
      );
    }
    const risks = status === 'clean' ? counts.flatMap((count) => count.risks) : [];
    for (const { kind, name, frames } of risks) {
      const position = kind === 'callback' && positionAmong(frames, this.compiled);
      if (position)
        texts.push(
          `${placeOf(position)} hands a function to ${name}. The real module may keep it, and the screen with it.`,
        );
    }
    return [...new Set(texts)];
  }

  private howItWasOpened({ directly }: ScreenPlan, outcomes: Outcome[]): string[] {
    const missing = outcomes
      .flatMap(({ count }) => count.madeUp)
      .flatMap((site) => {
        const position = positionOf(this.compiled, site);
        return position
          ? `${site.text.replace(/\s+/g, ' ').slice(0, 40)} (${placeOf(position)})`
          : [];
      });
    const values = [
      ...new Set([...(directly?.guessed ?? []).map((name) => `args.${name}`), ...missing]),
    ];
    const texts =
      directly || values.length > 0
        ? ['Exploring did not reach it, so it was opened directly.']
        : [];
    if (values.length > 0) texts.push(`Values were made up for ${nameSome(values, MOST_NAMED)}.`);
    return texts.length > 0 ? [texts.join(' ')] : [];
  }
}
