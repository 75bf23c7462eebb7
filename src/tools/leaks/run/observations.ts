// What workers see along the way, whatever their task. It is plain data, and the command merges it.
import { type Frame, framesOf } from '../../build/frames';
import type { AppError } from '../../headless/journal';
import { lineIn } from '../config';
import type { StatementsRun } from '../explore/coverage';
import { keyOfFrame } from '../trace/syntax';
import type { Session } from '../use/session';

export interface Trouble {
  message: string;
  /** In the scripts as they were compiled, innermost first. */
  frames: Frame[];
  configLine?: number;
  /** The worker had to be ended. */
  isHang?: boolean;
}

/** An error that the app threw, and that did not stop the run. */
export interface Thrown extends Trouble {
  step: string;
  /** Nothing was made up on the way there: no screen was opened directly. */
  isOnUsersWay: boolean;
}

export interface Seen {
  standIns: string[];
  missingRoutes: string[];
  /** Modules that were required under another case than their files have. */
  miscased: string[];
  /** The calls that took something off a list. */
  pops: Frame[];
  /** The subscribing lines that ran. */
  linesRun: string[];
  thrown: Thrown[];
  statementsRun: StatementsRun;
  /** The stacks of the requests that were sent again at once, without end. */
  floods: Frame[][];
}

/**
 * A message such as "x.y is not a function" quotes the running code, with the finder's calls in it.
 */
function withoutTracing(message: string, { watch }: Session, frames: Frame[]): string {
  if (!message.includes('__anneal')) return message;
  const [frame] = frames;
  const sites = watch.sources.sites.filter(
    ({ file, line, operands }) =>
      file === frame?.file && line === frame.line && operands.length > 0,
  );
  const operand = sites.filter(({ column }) => column <= frame.column).at(-1)?.operands[0];
  return message.replace(/__anneal\.\w+\(\.\.\.\)/g, () => operand?.split('\n')[0] || '(...)');
}

export function troubleOf({ message, stack }: AppError, session: Session): Trouble {
  const { file: configFile } = session.stage.config;
  const frames = framesOf(stack).map((frame) => session.watch.sources.untrace(frame) ?? frame);
  return {
    message: withoutTracing(message, session, frames),
    frames,
    configLine: configFile ? lineIn(configFile, stack) : undefined,
  };
}

export class Observations {
  private readonly standIns = new Set<string>();
  private readonly missingRoutes = new Set<string>();
  private readonly miscased = new Set<string>();
  private readonly pops = new Map<string, Frame>();
  private readonly linesRun = new Set<string>();
  private readonly statements = new Map<string, Set<string>>();
  private readonly floods = new Map<string, Frame[]>();
  private readonly thrown = new Map<string, Thrown>();

  take(session: Session): void {
    const { standIns, missingRoutes } = session.app.device.journal;
    const { server, start, watch } = session;
    const isOnUsersWay = start.configured === undefined;
    const thrown = session.thrown
      .splice(0)
      .map(({ error, step }) => ({ ...troubleOf(error, session), step, isOnUsersWay }));
    const statementsRun: StatementsRun = {};
    const pops: Frame[] = [];
    // A loop over a made-up value may have no end, where one over the real value has.
    const floods = watch.madeUp.sites.size > 0 ? [] : [...server.appsFloods.values()];
    for (const id of watch.statements) {
      const { kind, file, line, column } = watch.sources.sites[id];
      if (kind === 'pop') pops.push({ file, line, column });
      else (statementsRun[file] ??= []).push(`${line}:${column}`);
    }
    this.merge({
      standIns: [...standIns],
      missingRoutes: [...missingRoutes, ...server.missingRoutes],
      miscased: [...session.app.device.bundle.miscased],
      statementsRun,
      pops,
      floods: floods.filter(({ length }) => length > 0),
      linesRun: [...session.watch.runs.keys()].map(keyOfFrame),
      thrown,
    });
  }

  private get statementsRun(): StatementsRun {
    return Object.fromEntries([...this.statements].map(([file, places]) => [file, [...places]]));
  }

  merge(seen: Seen): void {
    const { standIns, missingRoutes, linesRun, thrown, statementsRun, floods } = seen;
    for (const id of seen.miscased) this.miscased.add(id);
    for (const frame of seen.pops) this.pops.set(keyOfFrame(frame), frame);
    for (const [file, places] of Object.entries(statementsRun))
      this.statements.set(file, new Set([...(this.statements.get(file) ?? []), ...places]));
    for (const frames of floods) this.floods.set(frames.map(keyOfFrame).join(), frames);
    for (const name of standIns) this.standIns.add(name);
    for (const key of missingRoutes) this.missingRoutes.add(key);
    for (const line of linesRun) this.linesRun.add(line);
    for (const error of thrown) {
      const key = error.frames[0] ? keyOfFrame(error.frames[0]) : error.message;
      const known = this.thrown.get(key);
      // Workers answer in no fixed order, so the choice between two must not depend on it.
      const textOf = ({ isOnUsersWay, step, message }: Thrown): string =>
        `${Number(!isOnUsersWay)} ${step} ${message}`;
      if (!known || textOf(error) < textOf(known)) this.thrown.set(key, error);
    }
  }

  toJSON(): Seen {
    return {
      standIns: [...this.standIns].sort(),
      missingRoutes: [...this.missingRoutes].sort(),
      miscased: [...this.miscased].sort(),
      pops: [...this.pops.values()],
      linesRun: [...this.linesRun],
      statementsRun: this.statementsRun,
      floods: [...this.floods.values()],
      thrown: [...this.thrown.keys()].sort().map((key) => this.thrown.get(key) as Thrown),
    };
  }
}
