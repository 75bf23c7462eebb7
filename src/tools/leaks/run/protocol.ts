// What the command and its worker processes tell each other. A job arrives on standard input, and each message is a line of JSON.
import fs from 'node:fs';
import type { Frame } from '../../build/frames';
import type { Findings } from '../report';
import type { Caveat } from './caveats';

export const MESSAGE_FD = 3;

export interface Job {
  /** 'count' runs the app's code as it is. 'diagnose' traces it, and may end before it has done every screen. */
  task: 'count' | 'diagnose';
  resourcesDir: string;
  configFile?: string;
  cycles: number;
  screens: string[];
  withoutIndex: boolean;
}

export interface Trouble {
  message: string;
  frames: Frame[];
  configLine?: number;
}

export interface Outcome {
  trouble?: Trouble;
  /** From 'count': whether anything survived. */
  isSuspect?: boolean;
  /** From 'diagnose'. */
  findings?: Findings;
  hasWindow?: boolean;
  created?: string[];
  standIns?: string[];
  missingRoutes?: string[];
  caveats?: Caveat[];
  /** What went wrong as the app opened index, and whether the screen had to run without that. */
  startTrouble?: Trouble;
  withoutIndex?: boolean;
}

export type Stage = 'start' | 'visit' | 'snapshot';

export type Message =
  | { type: 'stage'; screen: string; stage: Stage }
  | { type: 'outcome'; screen: string; outcome: Outcome }
  | { type: 'stuck'; trouble: Trouble };

/** Synchronous, so that nothing is lost when the app hangs right afterwards. */
export function send(message: Message): void {
  fs.writeFileSync(MESSAGE_FD, `${JSON.stringify(message)}\n`);
}
