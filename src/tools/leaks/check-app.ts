// Checks one compiled app: explores it, plans its trips, makes them, and words the result.
import type { CompiledApp } from '../build/compiled-app';
import { controllerOf, controllerScripts } from '../build/controllers';
import { type Frame, textAt } from '../build/frames';
import { placeOf } from '../build/positions';
import { type Plan, Planner } from './explore/plan';
import { Survey } from './explore/survey';
import type { Outline } from './outline/outline';
import { describeProblem, problemOf } from './problems';
import type { Report, UnseenLine } from './report';
import { judge } from './run/judge';
import { Crew } from './run/crew';
import { isSelected, type Settings } from './settings';
import { subscribingCallsOf } from './trace/subscribing-lines';
import { keyOfFrame } from './trace/syntax';
import { Verdicts } from './verdicts';

/** The part of a report that one platform gives. */
export interface Check extends Omit<Report, 'project' | 'cycles' | 'explored'> {
  plan: Plan;
  /** The places of the subscribing lines that did run. Another platform may have missed them. */
  seen: string[];
}

export class AppCheck {
  private readonly crew: Crew;
  private readonly outline: Outline;
  private readonly survey: Survey;
  private started?: Promise<void>;

  constructor(
    private readonly compiled: CompiledApp,
    private readonly settings: Settings,
  ) {
    this.crew = new Crew(compiled, settings);
    this.outline = settings.outline();
    this.survey = new Survey(compiled, this.outline, settings, this.crew);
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

  async plan(): Promise<Plan> {
    const { compiled, outline, survey, settings } = this;
    await this.starts();
    if (!survey.failure) await survey.explore();
    return new Planner(compiled, outline, survey, settings).plan();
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
    const { standIns, missingRoutes, linesRun, thrown } = crew.observations.toJSON();
    const failure = plan.failure && problemOf(plan.failure, compiled, settings.configFile);
    const ran = new Set(linesRun);
    const hasRun = (frame: Frame): boolean => ran.has(keyOfFrame(frame));
    const lines = failure ? [] : subscribingCallsOf(compiled);
    const isOneOfSeveral = settings.platforms.length > 1 || settings.selection !== undefined;
    return {
      plan,
      screens: verdicts.screens(),
      parts: plan.parts,
      passages: plan.passages,
      standIns,
      missingRoutes,
      warnings: [...compiled.warnings, ...this.warningsOf(plan), ...verdicts.cycleWarnings()],
      thrown: thrown.map((error) => ({ ...problemOf(error, compiled), step: error.step })),
      failures: failure ? [{ platform, ...failure }] : [],
      unseen: this.linesAt(lines.filter((frame) => !hasRun(frame) && this.isOfInterest(frame))),
      seen: isOneOfSeveral ? this.linesAt(lines.filter(hasRun)).map(placeOf) : [],
    };
  }

  close(): Promise<void> {
    return this.crew.close();
  }

  private isOfInterest({ file }: Frame): boolean {
    const controller = controllerOf(file);
    const isWhole = !this.settings.only && !this.settings.selection;
    return isWhole || (controller !== undefined && isSelected(this.settings, controller));
  }

  /** What Alloy generated has no position, and is left out. */
  private linesAt(frames: Frame[]): UnseenLine[] {
    const { compiled } = this;

    const positions = frames.flatMap(
      ({ file, line, column }) => compiled.originalPosition(file, line, column) ?? [],
    );
    return positions.map((position) => ({ ...position, code: textAt(compiled, position) }));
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
  const check = new AppCheck(compiled, settings);
  try {
    return await check.check(plan ?? (await check.plan()));
  } finally {
    await check.close();
  }
}
