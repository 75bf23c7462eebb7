// What a worker process does with the screens of its job.
import { openCompiledApp } from '../../build/compiled-app';
import { controllerScripts } from '../../build/controllers';
import { framesOf } from '../../build/frames';
import { type AppError, describeError } from '../../headless/journal';
import { Census } from '../census';
import { lineIn, loadConfig } from '../config';
import { snapshotApps, type Suspect } from '../diagnosis/app-heap';
import { diagnose, type Diagnosis } from '../diagnosis/diagnose';
import { type Findings, NO_FINDINGS } from '../report';
import { Sources } from '../trace/sources';
import { Tracer } from '../trace/tracer';
import { type Job, type Outcome, send, type Stage, type Trouble } from './protocol';
import { Failure, type Plan, Tour } from './tour';

/** Leaking apps wait for a common snapshot until they take this much heap, which bounds the memory that reading it takes. */
const HEAP_PER_SNAPSHOT = 50 * 1024 ** 2;
/** Traced code is slower. */
const TRACING_ALLOWANCE = 5;
/** Each point of the plot costs a collection, so a long run is sampled. */
const MOST_POINTS = 50;

/** A view or widget that the app makes on first use and then shares is not the screen's. */
function isShared({ members }: Diagnosis, { roots }: Tour): boolean {
  return members.every(({ visit, ref }) => visit === 1 && !roots.has(ref.deref() as object));
}

function findingsOf(diagnoses: Diagnosis[], objectsAfterVisit: number[]): Findings {
  const members = [...new Set(diagnoses.flatMap((diagnosis) => diagnosis.members))];
  if (members.length === 0) return NO_FINDINGS;
  const controllers = members.filter(({ kind }) => kind === 'controller').length;
  const retained = new Set(members.map(({ visit }) => visit)).size;
  return {
    retained,
    controllers,
    views: members.length - controllers,
    objectsAfterVisit,
    leaks: diagnoses.map(({ leak }) => leak),
  };
}

export class Tasks {
  private readonly compiled;
  private readonly config;
  private readonly scripts;

  constructor(
    private readonly job: Job,
    private readonly allow: (milliseconds: number) => void,
  ) {
    this.compiled = openCompiledApp(job.resourcesDir);
    this.config = loadConfig(job.configFile);
    this.scripts = controllerScripts(this.compiled);
  }

  /** The verdict on most screens: one collection, on code that nothing has touched. */
  async count(): Promise<void> {
    for (const screen of this.job.screens) {
      const census = new Census();
      const tour = new Tour(this.planFor(screen), census, {
        controller: census.controller,
        proxy: census.proxy,
      });
      const trouble = await this.travel(screen, tour);
      const isSuspect =
        !trouble && (await census.survivors(tour.app.device, this.isVisit)).length > 0;
      const {
        hasWindow,
        created,
        caveats,
        app,
        startErrors: [startError],
      } = tour;
      const startTrouble = startError && this.troubleOf(startError);
      const [standIns, missingRoutes] = [
        app?.standIns,
        [...(app?.device.journal.missingRoutes ?? [])],
      ];
      this.report(screen, {
        trouble,
        isSuspect,
        hasWindow,
        created: [...created],
        caveats,
        standIns,
        missingRoutes,
        startTrouble,
      });
      app?.stop();
    }
  }

  async diagnose(): Promise<void> {
    const { compiled, job } = this;
    const waiting: (Suspect & { screen: string; tour: Tour; counts: number[] })[] = [];
    for (const screen of job.screens) {
      const tracer = new Tracer(Sources.of(compiled));
      const tour = new Tour(this.planFor(screen), tracer.census, tracer.observer);
      const counts: number[] = [];
      const trouble = await this.travel(screen, tour, async (visit) => {
        const isSampled =
          (job.cycles - visit) % Math.ceil(job.cycles / MOST_POINTS) === 0 || visit === 1;
        counts.push(
          isSampled
            ? (await tracer.census.survivors(tour.app.device, this.isVisit, 1)).length
            : counts[counts.length - 1],
        );
      });
      const survivors = trouble
        ? []
        : await tracer.census.survivors(tour.app.device, this.isVisit, 1);
      if (survivors.length > 0) {
        waiting.push({
          compiled,
          device: tour.app.device,
          tracer,
          survivors,
          screen,
          tour,
          counts,
        });
      } else {
        const frames = trouble?.frames.map((frame) => tracer.sources.untrace(frame) ?? frame) ?? [];
        this.report(
          screen,
          trouble ? { trouble: { ...trouble, frames } } : { findings: NO_FINDINGS },
        );
        tour.app?.stop();
      }
      if (process.memoryUsage().heapUsed > HEAP_PER_SNAPSHOT) break;
    }
    if (waiting.length === 0) return;
    this.enter(waiting[0].screen, 'snapshot');
    (await snapshotApps(waiting)).forEach((heap, index) => {
      const { screen, tour, counts } = waiting[index];
      this.report(screen, {
        findings: findingsOf(
          diagnose(heap, job.cycles).filter((each) => !isShared(each, tour)),
          counts,
        ),
      });
      tour.app.stop();
    });
  }

  private readonly isVisit = (visit: number): boolean => visit > 0 && visit <= this.job.cycles;

  private planFor(name: string): Plan {
    return {
      compiled: this.compiled,
      config: this.config,
      name,
      script: this.scripts.get(name) as string,
      withoutIndex: this.job.withoutIndex,
    };
  }

  private async travel(
    screen: string,
    tour: Tour,
    afterVisit?: (visit: number) => Promise<void>,
  ): Promise<Trouble | undefined> {
    try {
      this.enter(screen, 'start');
      await tour.start();
      for (let visit = 1; visit <= this.job.cycles; visit++) {
        this.enter(screen, 'visit');
        await tour.visit(visit);
        await afterVisit?.(visit);
      }
      this.enter(screen, 'visit');
      await tour.finish();
      return undefined;
    } catch (error) {
      return this.troubleOf(error instanceof Failure ? error.error : describeError(error));
    }
  }

  private troubleOf({ message, stack }: AppError): Trouble {
    const { configFile } = this.job;
    return {
      message,
      frames: framesOf(stack),
      configLine: configFile ? lineIn(configFile, stack) : undefined,
    };
  }

  private enter(screen: string, stage: Stage): void {
    send({ type: 'stage', screen, stage });
    this.allow(
      stage === 'snapshot'
        ? 0
        : this.config.timeout * (this.job.task === 'diagnose' ? TRACING_ALLOWANCE : 1),
    );
  }

  private report(screen: string, outcome: Outcome): void {
    send({ type: 'outcome', screen, outcome });
  }
}
