import type { ChildProcess } from 'node:child_process';
import path from 'node:path';
import readline from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import type crossSpawn from 'cross-spawn';
import { reportReader } from '../../probe/log-line';
import type { ProbeReport } from '../../probe/types';
import { BuildError } from '../build/build-error';
import { load } from '../build/kit';
import { PROBE_FAILED } from './stage';

export interface Build {
  /** The user's project, whose own copy of the CLI comes before a global one. */
  projectDir: string;
  args: string[];
  /** How many milliseconds the CLI may print nothing. */
  patience: number;
  onLine(line: string): void;
}

const HOW_TO_INSTALL = `To check on a device or simulator, install the Titanium CLI and an SDK:
  npm install --global titanium alloy
  titanium sdk install
  titanium setup check
Without --device, "anneal leaks" needs neither.`;

const SHOWN_LINES = 20;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** How long the CLI gets to end by itself, and its output to arrive after that. */
const GRACE = 3000;

function start({ projectDir, args }: Build): ChildProcess {
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const env = {
    ...process.env,
    [pathName]: [path.join(projectDir, 'node_modules', '.bin'), process.env[pathName]].join(
      path.delimiter,
    ),
  };
  // On Windows the command is a batch file, which Node cannot start safely by itself.
  return (load('cross-spawn') as typeof crossSpawn)('titanium', ['build', ...args], {
    cwd: projectDir,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
}

function endedEarly(lastLines: string[], how: string): BuildError {
  return new BuildError(
    [`"titanium build" ${how} before the probe reported. Its last lines:`, ...lastLines].join(
      '\n  ',
    ),
  );
}

/** Runs `titanium build` until the app has logged its report, then ends it: by itself it would relay the log for ever. */
export function buildAndListen(build: Build): Promise<ProbeReport> {
  return new Promise((resolve, reject) => {
    const child = start(build);
    const readReport = reportReader();
    const lastLines: string[] = [];
    let outcome: ProbeReport | Error | undefined;

    function stop(result: ProbeReport | Error): void {
      outcome ??= result;
      child.kill();
      setTimeout(() => child.kill('SIGKILL'), GRACE).unref();
    }

    function finish(fallback: Error): void {
      clearTimeout(silence);
      for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
      // An emulator that the CLI started may keep the pipes open.
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      const result = outcome ?? fallback;
      if ('screens' in result) resolve(result);
      else reject(result);
    }

    function read(raw: string): void {
      const line = stripVTControlCharacters(raw);
      if (outcome) return;
      silence.refresh();
      if (line.trim() && lastLines.push(line) > SHOWN_LINES) lastLines.shift();
      if (line.includes('No Titanium SDKs found'))
        return stop(new BuildError(`No Titanium SDK is installed.\n${HOW_TO_INSTALL}`));
      if (line.includes(PROBE_FAILED))
        return stop(new BuildError(line.slice(line.indexOf(PROBE_FAILED))));
      build.onLine(line);
      try {
        const report = readReport(line);
        if (report) stop(report);
      } catch (error) {
        stop(
          new BuildError(
            `The probe's report was damaged on its way through the log: ${(error as Error).message}`,
          ),
        );
      }
    }

    const interrupt = (): void => stop(new BuildError('Interrupted.'));
    const silence = setTimeout(
      () => stop(endedEarly(lastLines, `was silent for ${build.patience / 1000} s`)),
      build.patience,
    );
    for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
    for (const input of [child.stdout, child.stderr])
      if (input) readline.createInterface({ input }).on('line', read);
    child.on('error', (error: NodeJS.ErrnoException) =>
      finish(
        error.code === 'ENOENT'
          ? new BuildError(`There is no "titanium" command.\n${HOW_TO_INSTALL}`)
          : error,
      ),
    );
    child.on('exit', (status, signal) => {
      const end = (): void =>
        finish(endedEarly(lastLines, `ended with ${signal ?? `status ${status}`}`));
      const timer = setTimeout(end, GRACE);
      child.on('close', () => {
        clearTimeout(timer);
        end();
      });
    });
  });
}
