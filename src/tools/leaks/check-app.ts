// Checks one compiled app: explores it, plans its trips, makes them, and words the result.
import { AppIndex } from '../app-index/app-index';
import type { CompiledApp } from '../build/compiled-app';
import { controllerOf, controllerScripts } from '../build/controllers';
import { type Frame, textAt } from '../build/frames';
import { byPlace, placeOf } from '../build/positions';
import { type Plan, Planner } from './explore/plan';
import { Survey } from './explore/survey';
import { NO_SCHOOLING, type Schooling, Tutor } from './learn/tutor';
import type { FoundHold } from './native/holds';
import { Outline } from './outline/outline';
import { phoneKnownTo } from './outline/phone-size';
import { describeProblem, positionAmong, problemOf } from './problems';
import type { Report, UnseenLine } from './report';
import { judge } from './run/judge';
import { Crew } from './run/crew';
import { Observations } from './run/observations';
import { isSelected, type Settings } from './settings';
import { subscribingCallsOf } from './trace/subscribing-lines';
import { keyOfFrame } from './trace/syntax';
import { canOutliveItsScreen } from './unseen';
import { Verdicts } from './verdicts';

/** The part of a report that one platform gives. */
export interface Check extends Omit<
  Report,
  'project' | 'cycles' | 'explored' | 'coverage' | 'suspects' | 'learntRoutes' | 'nativeHolds'
> {
  plan: Plan;
  outline: Outline;
  holds: FoundHold[];
  /** The places of the subscribing lines that did run. Another platform may have missed them. */
  seen: string[];
}

/** The engine's words for a name, a function or a module that is missing. */
const IS_MISSING = / is not (defined|a function|a constructor)$|^Requested module not found/;

function warningAboutCase(id: string): string {
  return `The app requires ${id}, whose file has another case. That works in the iOS simulator, and can fail on a device.`;
}

export class AppCheck {
  /** What has been learnt of the server. It is complete once `plan` is done. */
  schooling: Schooling;
  private readonly crew: Crew;
  private readonly tutor?: Tutor;
  private survey: Survey;
  private started?: Promise<void>;

  /** `schooling` is what another platform has learnt. */
  constructor(
    private readonly compiled: CompiledApp,
    private readonly settings: Settings,
    private readonly outline = settings.outline(),
    schooling = NO_SCHOOLING,
  ) {
    const onLesson = (screen = 'the first screen'): void =>
      settings.onProgress(compiled.platform, `learning the replies for ${screen}`);
    this.schooling = schooling;
    this.crew = new Crew(compiled, settings);
    this.tutor =
      settings.isExploring && settings.isLearning
        ? new Tutor(this.crew, schooling, onLesson)
        : undefined;
    this.survey = this.newSurvey(this.tutor);
  }

  /** Whether the app gets as far as showing a window without an error. */
  async starts(): Promise<boolean> {
    await (this.started ??= this.survey.start());
    return !this.survey.hasFailedToStart;
  }

  get hasHung(): boolean {
    return Boolean(this.survey.trouble?.isHang);
  }

  /** Why it does not start. */
  describeStart(): string {
    const { trouble } = this.survey;
    return trouble
      ? describeProblem(problemOf(trouble, this.compiled, this.settings.configFile))
      : '';
  }

  /**
   * Replies are learnt while the app is explored. A move that was made with earlier replies may not
   * work with the final ones, so if anything was learnt, the app is explored once more.
   */
  async plan(): Promise<Plan> {
    await this.starts();
    if (!this.survey.failure) await this.survey.explore();
    const learnt = this.tutor?.known ?? this.schooling;
    const hasLearnt = learnt.replies !== this.schooling.replies;
    this.schooling = learnt;
    if (hasLearnt) {
      this.crew.observations = new Observations();
      this.survey = this.newSurvey();
      await this.survey.start();
      if (!this.survey.failure) await this.survey.explore();
    }
    return new Planner(this.compiled, this.outline, this.survey, this.settings, learnt).plan();
  }

  /**
   * Whether the probe can open it by name: it is a controller, and no part of another's markup.
   * Call `plan` first.
   */
  isOpenable(name: string): boolean {
    const { compiled, outline, survey } = this;
    if (!controllerScripts(compiled).has(name)) return false;
    const hasWindow = survey.withWindow.has(name) || outline.makesWindow(name);
    const isInMarkup = outline.creatorsOf(name).some(({ call }) => !call);
    return hasWindow || survey.isAskedFor(name) || !isInMarkup;
  }

  async check(plan: Plan): Promise<Check> {
    const { compiled, crew, settings } = this;
    const { platform } = compiled;
    const judged = await judge(crew, plan.screens, (activity) =>
      settings.onProgress(platform, activity),
    );
    const verdicts = new Verdicts(compiled, settings.config, judged);
    const { standIns, missingRoutes, miscased, linesRun, thrown, floods } =
      crew.observations.toJSON();
    const failure = plan.failure && problemOf(plan.failure, compiled, settings.configFile);
    const ran = new Set(linesRun);
    const hasRun = (frame: Frame): boolean => ran.has(keyOfFrame(frame));
    const lines = failure ? [] : subscribingCallsOf(compiled);
    const wanted = lines.filter((frame) => this.isOfInterest(frame));
    return {
      plan,
      screens: verdicts.screens(),
      parts: plan.parts,
      passages: plan.passages,
      standIns,
      missingRoutes,
      outline: this.outline,
      warnings: [
        ...compiled.warnings,
        ...settings.config.warnings,
        ...this.warningsOf(plan),
        ...miscased.map(warningAboutCase),
        ...this.floodWarnings(floods),
        ...verdicts.cycleWarnings(),
      ],
      excused: verdicts.excused(),
      holds: judged.flatMap(({ outcomes }) => outcomes).flatMap(({ count }) => count.holds),
      thrown: thrown.map((error) => ({
        ...problemOf(error, compiled),
        step: error.step,
        ...(error.isOnUsersWay && IS_MISSING.test(error.message) && { isLikely: true }),
      })),
      failures: failure ? [{ platform, ...failure }] : [],
      unseen: this.linesAt(wanted.filter((frame) => !hasRun(frame))),
      seen: this.linesAt(wanted.filter(hasRun)).map(placeOf),
    };
  }

  close(): Promise<void> {
    return this.crew.close();
  }

  private newSurvey(tutor?: Tutor): Survey {
    const { compiled, outline, settings, crew, schooling } = this;
    const base = settings.isExploring
      ? {
          replies: schooling.replies,
          appEvents: outline.appEvents,
          phone: phoneKnownTo(outline.index),
        }
      : {};
    return new Survey(compiled, outline, settings, crew, base, tutor);
  }

  private floodWarnings(floods: Frame[][]): string[] {
    const positions = floods.flatMap((frames) => positionAmong(frames, this.compiled) ?? []);
    return positions
      .sort(byPlace)
      .map(
        (position) =>
          `${placeOf(position)}: This request is sent again as soon as it has ended, without a pause and without end. ` +
          'On a phone that drains the battery. Here each reply was held back for a second.',
      );
  }

  private isOfInterest({ file }: Frame): boolean {
    const controller = controllerOf(file);
    return (
      !this.settings.only || (controller !== undefined && isSelected(this.settings, controller))
    );
  }

  /** What Alloy generated has no position, and is left out. So is what ends with its screen. */
  private linesAt(frames: Frame[]): UnseenLine[] {
    const { compiled } = this;

    const positions = frames.flatMap(
      ({ file, line, column }) => compiled.originalPosition(file, line, column) ?? [],
    );
    return positions
      .filter((position) => canOutliveItsScreen(this.outline.index, position))
      .map((position) => ({ ...position, code: textAt(compiled, position) }));
  }

  private warningsOf({ platform, startTrouble, hangs, limits }: Plan): string[] {
    const warnings = hangs.map(({ screen, step, trouble }) => {
      const problem = describeProblem(problemOf(trouble, this.compiled));
      return `On ${screen}, the step "${step}" never returned, and was left out. ${problem}`;
    });
    const start = startTrouble && problemOf(startTrouble, this.compiled, this.settings.configFile);
    if (start) {
      const place = start.file ? ` (${placeOf(start)})` : '';
      warnings.unshift(`On ${platform}, the app did not start properly${place}: ${start.reason}`);
    }
    return [...warnings, ...limits];
  }
}

/** With a plan from an earlier check, the app is not explored again. */
export async function checkApp(
  compiled: CompiledApp,
  settings: Settings,
  plan?: Plan,
): Promise<Check> {
  // The files may have changed since the settings' own outline read them.
  const check = new AppCheck(compiled, settings, new Outline(new AppIndex(settings.project)));
  try {
    return await check.check(plan ?? (await check.plan()));
  } finally {
    await check.close();
  }
}
