// Runs the copy of the app, as it is or with changes. The finder plans a trip to each screen once.
// The same trips then serve both halves of the proof: they are recorded and compared with those of
// the original, and the finder makes them again to see whether the causes are gone.
//
// What a trip does depends only on the scripts that it loads. So a trip is made again only if one
// of those differs from the last time, and otherwise keeps its result.
import { createHash } from 'node:crypto';
import { BuildError } from '../../build/build-error';
import { compileProject } from '../../build/compile-project';
import type { CompiledApp } from '../../build/compiled-app';
import { distinct } from '../../build/lists';
import type { Platform } from '../../build/project';
import { AppCheck, checkApp } from '../../leaks/check-app';
import type { Plan, ScreenPlan } from '../../leaks/explore/plan';
import { examine, reportOf } from '../../leaks/find-leaks';
import type { Leak, Report, ScreenReport } from '../../leaks/report';
import type { Trip } from '../../leaks/run/journey';
import type { Settings } from '../../leaks/settings';
import { Pool } from '../../workers/pool';
import type { Cause } from '../causes';
import type { Draft } from '../drafts';
import type { AppSource } from '../source/app-source';
import type { FileChange, Workspace } from '../workspace';
import { compare, type Difference } from './compare';
import { mergeFacts } from './fact-finder';
import { type Facts, type Job, NO_FACTS, type Recording, type Run, type Task } from './protocol';

/** A run, and what the original app did in it. */
interface Reference extends Run, Recording {
  platform: Platform;
  /** Its first difference, if any, for each version of the scripts that it loads. */
  results: Map<string, Difference | undefined>;
}

const NOT_RECORDED: Recording = { steps: [], scripts: [], idleScripts: [], facts: NO_FACTS };

/** What happens after a close that the app never makes does not count. */
function tripsOf({ trips }: ScreenPlan): Trip[] {
  const real = trips.filter(({ kind }) => kind !== 'permanent');
  return real.length > 0 ? real : trips.map((trip) => ({ ...trip, kind: 'stay' }));
}

/** A copy of plain data, with each position in it at the line that it has in the draft. */
function movedBy<Data>(draft: Draft, data: Data): Data {
  return JSON.parse(JSON.stringify(data), (_, value) =>
    value?.file && value.line ? { ...value, ...draft.positionOf(value) } : value,
  ) as Data;
}

export class Proof {
  private readonly settings: Settings;
  private plans: Plan[] = [];
  private before!: Report;
  private recorders?: Pool;
  private readonly references: Reference[] = [];
  /** A screen's report, by its platform, its name and the version of the scripts that it loads. */
  private readonly verdicts = new Map<string, ScreenReport[]>();
  /** The changes that were compiled last, and what came of that for each platform. */
  private built?: { changes: FileChange[]; apps: Map<Platform, CompiledApp> };

  constructor(
    private readonly workspace: Workspace,
    private readonly app: AppSource,
    settings: Settings,
  ) {
    this.settings = { ...settings, project: workspace.project };
  }

  async findLeaks(): Promise<Report> {
    ({ report: this.before, plans: this.plans } = await examine(this.settings));
    return this.before;
  }

  /** Records what the unchanged app does. `ownEvents` are described in protocol.ts. */
  async recordOriginal(causes: Cause[], ownEvents: string[]): Promise<Facts> {
    const { configFile, now, turns, signal } = this.settings;
    const leaks = causes.flatMap((cause) => cause.leaks);
    const scripts = this.scriptsOf(leaks);
    const pilingScripts = this.scriptsOf(
      leaks.filter(({ objectsPerVisit }) => objectsPerVisit === 0),
    );
    const eventNames = leaks.flatMap(({ heldBy }) => heldBy.event ?? []);
    const job: Job = { configFile, now, scripts, pilingScripts, eventNames, ownEvents };
    this.recorders = new Pool({
      layer: 'fix',
      job,
      tempDir: this.workspace.tempDir,
      turns,
      signal,
    });

    const leaking = new Set(causes.flatMap(({ screens }) => screens));
    const unchanged: FileChange[] = [];
    for (const plan of this.plans) {
      const { platform } = plan;
      const compiled = await this.compile(unchanged, platform);
      const trips = (await this.screensToCompare(plan, compiled)).flatMap(tripsOf);
      // Every run provokes handlers at its end. One for each leaking screen does on its way too.
      const provoked = distinct(trips, ({ screen }) => screen).filter(({ screen }) =>
        leaking.has(screen),
      );
      const runs = [
        ...trips.map((trip) => ({ trip, isProvoked: false })),
        ...provoked.map((trip) => ({ trip, isProvoked: true })),
      ];
      for (const [index, recording] of (await this.record(compiled, runs, true)).entries())
        if (recording.steps.length > 0)
          this.references.push({ ...runs[index], ...recording, platform, results: new Map() });
    }
    return mergeFacts(this.references.map(({ facts }) => facts));
  }

  /** Whether the original app could be recorded on one of a cause's screens. */
  covers({ screens }: Cause): boolean {
    return this.references.some(({ trip }) => screens.includes(trip.screen));
  }

  /** Whether the run that showed a difference can have been affected by a file. */
  involves({ run }: Difference, file: string): boolean {
    return run === undefined || this.loads([this.references[run]], file);
  }

  /** How many steps are compared for these changes. */
  stepCount(changes: FileChange[]): number {
    return this.references
      .filter((reference) => this.versionFor([reference], changes))
      .reduce((sum, { steps }) => sum + steps.length, 0);
  }

  /** The first difference of each run. With `like`, only the runs that showed those are made. */
  async differencesWith({ changes }: Draft, like?: Difference[]): Promise<Difference[]> {
    const wanted = this.references
      .map((reference, run) => ({ reference, run, version: this.versionFor([reference], changes) }))
      .filter(({ run }) => like?.some((each) => (each.run ?? run) === run) ?? true)
      .filter(({ version }) => version);
    for (const { platform } of this.plans) {
      const due = wanted.filter(
        ({ reference, version }) =>
          reference.platform === platform && !reference.results.has(version),
      );
      if (due.length === 0) continue;
      const compiled = await this.compile(changes, platform).catch((error: unknown) => {
        this.settings.signal.throwIfAborted();
        if (error instanceof BuildError) return error;
        throw error;
      });
      if (compiled instanceof BuildError) {
        const text = `the app does not compile: ${compiled.message.split('\n')[0]}`;
        return [{ text, isLostWork: false, closed: [], usedAfterClose: [] }];
      }
      const runs = due.map(({ reference: { trip, isProvoked } }) => ({ trip, isProvoked }));
      const recordings = await this.record(compiled, runs, false);
      for (const [index, { reference, run, version }] of due.entries()) {
        const difference = compare(reference.steps, recordings[index].steps);
        const screen = reference.trip.screen;
        reference.results.set(version, difference && { ...difference, run, screen });
      }
    }
    return wanted.flatMap(({ reference, version }) => reference.results.get(version) ?? []);
  }

  /**
   * The finder's report on the changed app. It judges the `repaired` screens again, and those whose
   * visits run changed code. A new leak needs new code that runs with each visit.
   */
  async reportWith(draft: Draft, repaired: string[]): Promise<Report> {
    const { changes, usesKit } = draft;
    const runsChangedCode = (run: Reference): boolean =>
      changes.some(
        ({ file }) =>
          this.loads([run], file) && !run.idleScripts.includes(this.app.builtScriptOf(file)),
      );
    const keyOf = (platform: Platform, screen: string): string | undefined => {
      const runs = this.references.filter(
        (each) => each.platform === platform && each.trip.screen === screen,
      );
      const isDue = usesKit || repaired.includes(screen) || runs.some(runsChangedCode);
      const version = isDue && this.versionFor(runs, changes);
      return version ? `${platform} ${screen} ${version}` : undefined;
    };
    for (const { platform, ...plan } of this.plans) {
      const screens = plan.screens.filter(({ controller }) => {
        const key = keyOf(platform, controller);
        return key && !this.verdicts.has(key);
      });
      if (screens.length === 0) continue;
      const compiled = await this.compile(changes, platform);
      // A report quotes its lines from the files.
      const check = await this.workspace.with(changes, () =>
        checkApp(compiled, this.settings, { ...plan, platform, screens }),
      );
      const report = reportOf([check], this.settings);
      for (const { controller } of screens) {
        const own = report.screens.filter((each) => each.controller === controller);
        this.verdicts.set(keyOf(platform, controller)!, own);
      }
    }
    const earlier = movedBy(draft, this.before);
    const screens = earlier.screens.flatMap(
      (screen) => this.verdicts.get(keyOf(screen.platform, screen.controller) ?? '') ?? screen,
    );
    return { ...earlier, screens };
  }

  async close(): Promise<void> {
    await this.recorders?.close();
    this.dropBuilds();
  }

  private dropBuilds(): void {
    for (const compiled of this.built?.apps.values() ?? []) compiled.dispose();
    this.built = undefined;
  }

  /** The compiled scripts that have these leaks' lines, or the functions that they hold. */
  private scriptsOf(leaks: Leak[]): string[] {
    const files = leaks.flatMap(({ file, held }) => [file, held.file ?? file]);
    return distinct(files).map((file) => this.app.builtScriptOf(file));
  }

  /** A file that no run has loaded, such as tiapp.xml, may matter to any. */
  private loads(runs: Reference[], file: string): boolean {
    const script = this.app.builtScriptOf(file);
    const hasIt = ({ scripts }: Reference): boolean => scripts.includes(script);
    return runs.some(hasIt) || (runs.length > 0 && !this.references.some(hasIt));
  }

  /** Tells one version of the scripts that these runs load from another. Empty for the original. */
  private versionFor(runs: Reference[], changes: FileChange[]): string {
    return changes
      .filter(({ file }) => this.loads(runs, file))
      .map(({ file, after }) => `${file} ${createHash('sha256').update(after).digest('base64')}`)
      .join();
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
    if (this.built?.changes !== changes) this.dropBuilds();
    this.built ??= { changes, apps: new Map() };
    const { apps } = this.built;
    if (!apps.has(platform)) {
      onProgress(platform, changes.length > 0 ? 'compiling the repairs' : 'compiling');
      const options = {
        platform,
        deployType: config.deployType ?? 'production',
        skipMissingTools: true,
      };
      apps.set(
        platform,
        await this.workspace.with(changes, () => compileProject(project.dir, options)),
      );
    }
    return apps.get(platform)!;
  }

  /** One recording for each run, in order. */
  private record(compiled: CompiledApp, runs: Run[], isOriginal: boolean): Promise<Recording[]> {
    const { resourcesDir, platform } = compiled;
    const activity = isOriginal ? 'recording' : 'comparing';
    let done = 0;
    const recordOne = async (run: Run): Promise<Recording> => {
      const task: Task = { ...run, resourcesDir, isOriginal };
      const outcome = await this.recorders!.run<Recording>(task);
      this.settings.onProgress(platform, `${activity} (${++done}/${runs.length})`);
      return 'result' in outcome ? outcome.result : NOT_RECORDED;
    };
    return Promise.all(runs.map(recordOne));
  }
}
