// What workers see along the way, whatever their task. It is plain data, and the command merges it.
import { type Frame, framesOf } from '../../build/frames';
import type { AppError } from '../../headless/journal';
import { lineIn } from '../config';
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
}

export interface Seen {
  standIns: string[];
  missingRoutes: string[];
  /** The subscribing lines that ran. */
  linesRun: string[];
  thrown: Thrown[];
}

/**
 * A message such as "x.y is not a function" quotes the running code, with the finder's calls in it.
 */
function withoutTracing(message: string, { watch }: Session, frames: Frame[]): string {
  if (!message.includes('__anneal')) return message;
  const [frame] = frames;
  const sites = watch.sources.sites.filter(
    ({ file, line }) => file === frame?.file && line === frame.line,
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
  private readonly linesRun = new Set<string>();
  private readonly thrown = new Map<string, Thrown>();

  take(session: Session): void {
    const { standIns, missingRoutes } = session.app.device.journal;
    const thrown = session.thrown
      .splice(0)
      .map(({ error, step }) => ({ ...troubleOf(error, session), step }));
    this.merge({
      standIns: [...standIns],
      missingRoutes: [...missingRoutes],
      linesRun: [...session.watch.runs.keys()].map(keyOfFrame),
      thrown,
    });
  }

  merge({ standIns, missingRoutes, linesRun, thrown }: Seen): void {
    for (const name of standIns) this.standIns.add(name);
    for (const key of missingRoutes) this.missingRoutes.add(key);
    for (const line of linesRun) this.linesRun.add(line);
    for (const error of thrown) {
      const key = error.frames[0] ? keyOfFrame(error.frames[0]) : error.message;
      const known = this.thrown.get(key);
      // Workers answer in no fixed order, so the choice between two must not depend on it.
      const textOf = ({ step, message }: Thrown): string => `${step} ${message}`;
      if (!known || textOf(error) < textOf(known)) this.thrown.set(key, error);
    }
  }

  toJSON(): Seen {
    return {
      standIns: [...this.standIns].sort(),
      missingRoutes: [...this.missingRoutes].sort(),
      linesRun: [...this.linesRun],
      thrown: [...this.thrown.keys()].sort().map((key) => this.thrown.get(key) as Thrown),
    };
  }
}
