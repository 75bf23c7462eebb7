// Runs the copy of the app, as it is or with changes. The finder plans a trip to each screen once.
// The same trips then serve both halves of the proof: they are recorded and compared with those of
// the original, and the finder makes them again to see whether the causes are gone.
import { BuildError } from '../../build/build-error';
import { compileProject } from '../../build/compile-project';
import type { CompiledApp } from '../../build/compiled-app';
import type { Platform } from '../../build/project';
import { AppCheck, type Check, checkApp } from '../../leaks/check-app';
import type { Plan, ScreenPlan } from '../../leaks/explore/plan';
import { examine, reportOf } from '../../leaks/find-leaks';
import type { Report } from '../../leaks/report';
import type { Trip } from '../../leaks/run/journey';
import type { Settings } from '../../leaks/settings';
import type { Cause } from '../causes';
import type { FileChange, Workspace } from '../workspace';
import { compare, type Difference } from './compare';
import { mergeFacts } from './fact-finder';
import type { Facts, Recording, Run, Step } from './protocol';
import { recordRuns } from './workers';

/** A run, and what the original app did in it. */
interface Reference extends Run {
  platform: Platform;
  steps: Step[];
}

/** The runs to some screens, or those that showed some differences. */
export type Selection = { screens: string[] } | { differences: Difference[] };

/** What happens after a close that the app never makes does not count. */
function tripsOf({ trips }: ScreenPlan): Trip[] {
  const real = trips.filter(({ kind }) => kind !== 'permanent');
  return real.length > 0 ? real : trips.map((trip) => ({ ...trip, kind: 'stay' }));
}

export class Proof {
  private readonly settings: Settings;
  private plans: Plan[] = [];
  private causes: Cause[] = [];
  private references: Reference[] = [];
  /** The changes that were compiled last, and what came of that for each platform. */
  private built?: { changes: FileChange[]; apps: Map<Platform, CompiledApp> };

  constructor(
    private readonly workspace: Workspace,
    settings: Settings,
  ) {
    this.settings = { ...settings, project: workspace.project };
  }

  get stepCount(): number {
    return this.references.reduce((sum, { steps }) => sum + steps.length, 0);
  }

  async findLeaks(): Promise<Report> {
    const { report, plans } = await examine(this.settings);
    this.plans = plans;
    return report;
  }

  /** Records what the unchanged app does. */
  async recordOriginal(causes: Cause[]): Promise<Facts> {
    this.causes = causes;
    const leaking = new Set(causes.flatMap(({ screens }) => screens));
    const facts: Facts[] = [];
    const unchanged: FileChange[] = [];
    for (const plan of this.plans) {
      const compiled = await this.compile(unchanged, plan.platform);
      const trips = (await this.screensToCompare(plan, compiled)).flatMap(tripsOf);
      const runs = [
        ...trips.map((trip) => ({ trip, isProvoked: false })),
        ...trips
          .filter(({ screen }) => leaking.has(screen))
          .map((trip) => ({ trip, isProvoked: true })),
      ];
      const recordings = await this.record(compiled, runs, true);
      for (const [index, { steps }] of recordings.entries())
        if (steps.length > 0)
          this.references.push({ ...runs[index], platform: plan.platform, steps });
      facts.push(...recordings.map((recording) => recording.facts));
    }
    return mergeFacts(facts);
  }

  /** Whether the original app could be recorded on one of a cause's screens. */
  covers({ screens }: Cause): boolean {
    return this.references.some(({ trip }) => screens.includes(trip.screen));
  }

  /** The first difference of each run. Without a selection, all runs are made. */
  async differencesWith(changes: FileChange[], selection?: Selection): Promise<Difference[]> {
    const differences: Difference[] = [];
    const isWanted = (run: number): boolean => {
      if (!selection) return true;
      if ('screens' in selection)
        return selection.screens.includes(this.references[run].trip.screen);
      return selection.differences.some((each) => each.run === run || each.run === undefined);
    };
    for (const { platform } of this.plans) {
      const references = this.references.filter(
        (each, run) => each.platform === platform && isWanted(run),
      );
      if (references.length === 0) continue;
      let compiled: CompiledApp;
      try {
        compiled = await this.compile(changes, platform);
      } catch (error) {
        this.settings.signal.throwIfAborted();
        if (!(error instanceof BuildError)) throw error;
        const text = `the app does not compile: ${error.message.split('\n')[0]}`;
        return [{ text, isLostWork: false, closed: [], usedAfterClose: [] }];
      }
      const recordings = await this.record(compiled, references, false);
      for (const [index, reference] of references.entries()) {
        const difference = compare(reference.steps, recordings[index].steps);
        const run = this.references.indexOf(reference);
        if (difference) differences.push({ ...difference, run, screen: reference.trip.screen });
      }
    }
    return differences;
  }

  /** The finder's report on all screens, or on some. */
  async reportWith(changes: FileChange[], only?: string[]): Promise<Report> {
    const checks: Check[] = [];
    for (const whole of this.plans) {
      const screens = whole.screens.filter(({ controller }) => only?.includes(controller) ?? true);
      if (only && screens.length === 0) continue;
      const plan = { ...whole, screens };
      const compiled = await this.compile(changes, plan.platform);
      // A report quotes its lines from the files.
      checks.push(
        await this.workspace.with(changes, () => checkApp(compiled, this.settings, plan)),
      );
    }
    return reportOf(checks, this.settings);
  }

  dispose(): void {
    for (const compiled of this.built?.apps.values() ?? []) compiled.dispose();
    this.built = undefined;
  }

  /** `--only` chooses what is repaired. A repair must still change nothing on any other screen. */
  private async screensToCompare(plan: Plan, compiled: CompiledApp): Promise<ScreenPlan[]> {
    if (!this.settings.only) return plan.screens;
    const check = new AppCheck(compiled, { ...this.settings, only: undefined });
    try {
      const isOther = ({ controller }: ScreenPlan): boolean =>
        !plan.screens.some((each) => each.controller === controller);
      return [...plan.screens, ...(await check.plan()).screens.filter(isOther)];
    } finally {
      await check.close();
    }
  }

  private async compile(changes: FileChange[], platform: Platform): Promise<CompiledApp> {
    const { project, config, onProgress, signal } = this.settings;
    signal.throwIfAborted();
    if (this.built?.changes !== changes) this.dispose();
    this.built ??= { changes, apps: new Map() };
    const { apps } = this.built;
    if (!apps.has(platform)) {
      onProgress(platform, changes.length > 0 ? 'compiling the repairs' : 'compiling');
      const options = { platform, deployType: config.deployType ?? 'production' };
      apps.set(
        platform,
        await this.workspace.with(changes, () => compileProject(project.dir, options)),
      );
    }
    return apps.get(platform)!;
  }

  private record(compiled: CompiledApp, runs: Run[], isOriginal: boolean): Promise<Recording[]> {
    const { configFile, now, signal, onProgress } = this.settings;
    const holders = this.causes.flatMap(({ leaks }) => leaks.map(({ holder }) => holder));
    const job = {
      resourcesDir: compiled.resourcesDir,
      configFile,
      now,
      runs: runs.map(({ trip, isProvoked }) => ({ trip, isProvoked })),
      files: this.causes.map(({ file }) => file),
      eventNames: holders.flatMap((holder) => /'(.+)' listener$/.exec(holder)?.[1] ?? []),
      wantsFacts: isOriginal,
    };
    let done = 0;
    return recordRuns(job, signal, () => {
      done++;
      onProgress(
        compiled.platform,
        `${isOriginal ? 'recording' : 'comparing'} (${done}/${runs.length})`,
      );
    });
  }
}
