// Makes one run in this process, with the recorder, the provoker and the fact finder watching.
import type { CompiledApp } from '../../build/compiled-app';
import type { Frame } from '../../build/frames';
import type { Observer } from '../../headless/observer';
import { type Native, nativeOf } from '../../headless/proxy/native';
import type { Visit } from '../../headless/ui/display';
import { Window } from '../../headless/ui/window';
import type { VirtualDevice } from '../../headless/virtual-device';
import type { FullConfig } from '../../leaks/config';
import { replay } from '../../leaks/run/replay';
import type { Site } from '../../leaks/trace/rewriter';
import { isAppScript, isCopiedLibrary } from '../../leaks/trace/sources';
import type { Session } from '../../leaks/use/session';
import { FactFinder } from './fact-finder';
import { exposingLogger, listenToKit, type Logger } from './kit-log';
import { LEG, legOf, LineWatch } from './line-watch';
import { addProbes, PROBE_GLOBAL } from './probes';
import { type Job, NO_FACTS, type Recording, type Run } from './protocol';
import { Provoker } from './provoker';
import { Recorder } from './recorder';

/** The second visit shows what the first has left behind, and whether a window is opened again. */
const VISITS = 2;
const CALLED_BY_REPAIRS = /^(own|dispose\w*|keepAlive|getView(Ex)?|listenTo\w*|guard|abort)$/;
const STACK_DEPTH = 40;
/** Milliseconds on the app's clock in which provoked handlers may finish their work. */
const AFTERMATH = 6000;

/**
 * For a screen that is opened directly, the finder makes up missing methods. That must not hide
 * one that a repair calls in vain, so these count as errors.
 */
function madeUpMethods({ watch }: Session): string[] {
  return [...watch.madeUp.sites]
    .filter(({ name }) => CALLED_BY_REPAIRS.test(name))
    .map(({ name }) => `${name}() is not a function`);
}

export class RunRecorder {
  private readonly sites: Site[] = [];
  private readonly lineWatch: LineWatch;
  /** The text with probes, by the text without. */
  private readonly probed = new Map<string, string>();
  /** The app's own scripts that this run has loaded, named as in stack traces. */
  private readonly scripts = new Set<string>();

  /** `beforeStep` is for the watchdog. */
  constructor(
    private readonly job: Job,
    readonly compiled: CompiledApp,
    private readonly wantsFacts: boolean,
    private readonly config: FullConfig,
    private readonly beforeStep: () => void,
  ) {
    this.lineWatch = new LineWatch(this.sites, compiled);
  }

  async record({ trip, isProvoked }: Run): Promise<Recording> {
    const { job, compiled, config, beforeStep, lineWatch } = this;
    this.scripts.clear();
    lineWatch.beginTrip();
    const finder = new FactFinder();
    const provoker = new Provoker(job);
    const recorder = new Recorder(this.takeStack, (window) => finder.controllerOfWindow(window));

    const endStep = (label: string, device: VirtualDevice): boolean => {
      const hasMoved = recorder.record(label, device);
      finder.takeIn(recorder.shownViews);
      return hasMoved;
    };
    let madeUp: string[] = [];
    let idleScripts: string[] = [];
    const afterStep = (label: string, session: Session): void => {
      const { device } = session.app;
      madeUp = madeUpMethods(session);
      if (recorder.steps.length === 0) recorder.watchProperties(device);
      const hasMoved = endStep(label, device);
      if (isProvoked && hasMoved && device.running) {
        provoker.provoke(device);
        endStep(`events after "${label}"`, device);
      }
      provoker.endStep();
      lineWatch.endStep(legOf(session.visitCount, trip.watchesLaunch));
    };
    const atEnd = async (session: Session): Promise<void> => {
      const { device } = session.app;
      idleScripts = lineWatch.idleScripts().map((file) => file.toLowerCase());
      for (const provoke of [provoker.provoke, provoker.provokeTheRest]) {
        if (device.running) provoke.call(provoker, device);
        await session.pause(AFTERMATH);
        endStep(`events after leaving ${trip.screen}`, device);
      }
      lineWatch.endStep(LEG.later);
    };

    const observer = this.observerFor(recorder, provoker, finder);
    const stage = { compiled, config, now: job.now, observer, beforeStep, afterStep };
    const { trouble } = await replay(stage, trip, VISITS, atEnd);
    recorder.recordEnd(trouble ? [...madeUp, trouble.message] : madeUp);
    return {
      steps: recorder.steps,
      scripts: [...this.scripts].map((script) => script.slice(1).toLowerCase()),
      idleScripts,
      facts: this.wantsFacts
        ? {
            ...finder.facts(compiled),
            linesRun: lineWatch.linesSince(LEG.approach),
            linesRunAfter: { [trip.screen]: lineWatch.linesSince(LEG.later) },
          }
        : NO_FACTS,
    };
  }

  private observerFor(recorder: Recorder, provoker: Provoker, finder: FactFinder): Observer {
    return {
      context: (global) => {
        provoker.watchTimers(global);
        Object.defineProperty(global, PROBE_GLOBAL, {
          value: this.hooksFor(recorder, provoker, finder),
        });
      },
      transform: (code, file) => {
        finder.noteScript(file.slice(1), code);
        return this.transform(code, file);
      },
      controller: (instance) => finder.noteController(instance, this.takeStack()),
      proxy: (proxy, apiName) => {
        if (!apiName.startsWith('Ti.UI.')) return;
        const view = nativeOf(proxy) as Native;
        const [maker] = this.takeStack();
        recorder.noteView(view, maker);
        if (view instanceof Window) finder.noteWindow(view, maker);
      },
      hold: (record, kind) => {
        recorder.noteHold(record, kind);
        if (kind === 'window') finder.noteOpening((record as Visit).window);
      },
    };
  }

  /** What the probes call. */
  private hooksFor(recorder: Recorder, provoker: Provoker, finder: FactFinder): object {
    const { sites, job } = this;
    const receivers = new Map<number, unknown>();
    return {
      kitLoaded: (logger: Logger): void =>
        listenToKit(logger, (report) => recorder.noteKitReport(report)),
      ran: this.lineWatch.ran,
      enter: (id: number, madeInStep?: number): number =>
        recorder.noteCall(job.pilingScripts.includes(sites[id].file.toLowerCase()), madeInStep),
      source(id: number, receiver: unknown): unknown {
        receivers.set(id, receiver);
        finder.noteSource(sites[id], receiver);
        return receiver;
      },
      given(id: number, _: null, ...args: unknown[]): unknown[] {
        if (sites[id].name.startsWith('listenTo')) provoker.noteSubscription(args[0], args[1]);
        else provoker.noteSubscription(receivers.get(id), args[0]);
        return args;
      },
      result(id: number, value: unknown): unknown {
        finder.noteResult(sites[id], value);
        return value;
      },
    };
  }

  private transform(code: string, filename: string): string {
    const file = filename.slice(1);
    if (!isAppScript(file)) return exposingLogger(code, filename);
    this.scripts.add(filename);
    const key = `${file}\n${code}`;
    if (!this.probed.has(key)) {
      const handlers = this.job.scripts.includes(file.toLowerCase());
      const statements = this.wantsFacts && !isCopiedLibrary(file, code);
      this.probed.set(key, addProbes(code, file, this.sites, { handlers, statements }));
    }
    return this.probed.get(key)!;
  }

  /** The frames of the app's own scripts that are on the call stack, innermost first. */
  private readonly takeStack = (): Frame[] => {
    const { prepareStackTrace, stackTraceLimit } = Error;
    try {
      Error.stackTraceLimit = STACK_DEPTH;
      Error.prepareStackTrace = (_, calls) =>
        calls
          .filter((call) => this.scripts.has(call.getFileName() ?? ''))
          // Tracing has moved the columns. With 0, the start of the line is looked up.
          .map((call) => ({
            file: call.getFileName()!.slice(1),
            line: call.getLineNumber(),
            column: 0,
          }));
      return new Error().stack as unknown as Frame[];
    } finally {
      Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    }
  };
}
