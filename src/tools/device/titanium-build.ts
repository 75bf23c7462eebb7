// Runs `titanium build` until the app has logged the probe's report, and then ends it: by itself
// it would relay the device's log for ever.
import path from 'node:path';
import readline from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { reportReader } from '../../probe/log-line';
import type { ProbeReport } from '../../probe/types';
import { BuildError } from '../build/build-error';
import { pathVariableOf } from '../build/search-path';
import { endTree, startTree } from './process-tree';
import { PROBE_FAILED } from './stage';

export interface Build {
  projectDir: string;
  args: string[];
  /** `buildEnvironment(projectDir)` by default. */
  env?: NodeJS.ProcessEnv;
  /** How many milliseconds the CLI may print nothing. */
  patience: number;
  onLine(line: string): void;
}

type Outcome = ProbeReport | Error;

const HOW_TO_INSTALL = `To check on a device or simulator, install the Titanium CLI and an SDK:
  npm install --global titanium alloy
  titanium sdk install
  titanium setup check
iOS also needs a Mac with Xcode, and Android a JDK and the Android SDK.
Without --device, "anneal leaks" needs none of these.`;

const SHOWN_LINES = 20;

/** The build has a process group of its own, so the terminal's signals reach only us. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How long the CLI gets to end by itself, and its output to arrive after that. */
const GRACE = 3000;

/** As under `npx`, the project's own copy of the CLI comes before a global one. */
export function buildEnvironment(projectDir: string): NodeJS.ProcessEnv {
  const variable = pathVariableOf(process.env);
  const binDir = path.join(projectDir, 'node_modules', '.bin');
  return { ...process.env, [variable]: binDir + path.delimiter + (process.env[variable] ?? '') };
}

/** Gives a function that takes the log line by line, and returns the outcome once there is one. */
function outcomeReader(): (line: string) => Outcome | undefined {
  const readReport = reportReader();
  return (line) => {
    if (line.includes('No Titanium SDKs found'))
      return new BuildError(`No Titanium SDK is installed.\n${HOW_TO_INSTALL}`);
    if (line.includes(PROBE_FAILED)) return new BuildError(line.slice(line.indexOf(PROBE_FAILED)));
    try {
      return readReport(line);
    } catch (error) {
      const { message } = error as Error;
      return new BuildError(
        `The probe's report was damaged on its way through the log: ${message}`,
      );
    }
  };
}

export function buildAndListen(build: Build): Promise<ProbeReport> {
  const { projectDir, args, patience, env = buildEnvironment(projectDir) } = build;
  return new Promise((resolve, reject) => {
    const child = startTree('titanium', ['build', ...args], {
      cwd: projectDir,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const readOutcome = outcomeReader();
    const lastLines: string[] = [];
    let outcome: Outcome | undefined;
    let lastResort: NodeJS.Timeout | undefined;

    function endedEarly(how: string): BuildError {
      const heading = `"titanium build" ${how} before the probe reported. Its last lines:`;
      return new BuildError([heading, ...lastLines].join('\n  '));
    }

    /** Asks the build to end. `finish` follows when it has. */
    function stop(result: Outcome): void {
      outcome ??= result;
      endTree(child, 'SIGTERM');
      lastResort ??= setTimeout(() => endTree(child, 'SIGKILL'), GRACE);
    }

    function finish(fallback: Error): void {
      clearTimeout(silence);
      clearTimeout(lastResort);
      for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
      endTree(child, 'SIGKILL');
      // An emulator that the CLI started has left the group, and may keep the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
      const result = outcome ?? fallback;
      if ('screens' in result) resolve(result);
      else reject(result);
    }

    function read(raw: string): void {
      if (outcome) return;
      const line = stripVTControlCharacters(raw);
      silence.refresh();
      if (line.trim()) lastLines.push(line);
      if (lastLines.length > SHOWN_LINES) lastLines.shift();
      build.onLine(line);
      const result = readOutcome(line);
      if (result) stop(result);
    }

    const interrupt = (): void => stop(new BuildError('Interrupted.'));
    const giveUp = (): void => stop(endedEarly(`was silent for ${patience / 1000} s`));
    const silence = setTimeout(giveUp, patience);
    for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
    for (const input of [child.stdout, child.stderr])
      if (input) readline.createInterface({ input }).on('line', read);

    child.on('error', (error: NodeJS.ErrnoException) => {
      const noCommand = new BuildError(`There is no "titanium" command.\n${HOW_TO_INSTALL}`);
      finish(error.code === 'ENOENT' ? noCommand : error);
    });
    child.on('exit', (status, signal) => {
      const timer = setTimeout(end, GRACE);
      child.once('close', end);
      function end(): void {
        clearTimeout(timer);
        child.off('close', end);
        finish(endedEarly(`ended with ${signal ?? `status ${status}`}`));
      }
    });
  });
}
