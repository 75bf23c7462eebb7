// `anneal leaks --device`, once the leak finder has listed the screens.
import path from 'node:path';
import type { ProbeReport } from '../../probe/types';
import { openProject, type Platform } from '../build/project';
import { formatText } from '../leaks/output/text';
import { asFinderReport } from './finder-report';
import { type DeviceRun, runOnDevice } from './index';
import { saveRunRecord } from './run-record';
import { hasScreensModule, SCREENS_MODULE } from './stage';
import { summaryOf } from './summary';

export interface DeviceCheck extends Pick<DeviceRun, 'screens' | 'cycles' | 'json' | 'buildArgs'> {
  /** The names given to --only. */
  only?: string[];
}

const NOT_CHECKED = 2;

/** A function in the config file cannot travel to a device. The app's own module can stand in. */
function visitable(projectDir: string, { screens, only }: DeviceCheck): DeviceRun['screens'] {
  const hasModule = hasScreensModule(openProject(projectDir));
  return screens.flatMap((screen) => {
    if (typeof screen.args !== 'function') return [screen];
    if (hasModule) return [{ ...screen, args: undefined }];
    // runOnDevice says what is wrong with one that was asked for by name.
    return only?.includes(screen.controller) ? [screen] : [];
  });
}

/** Prints the report, and gives the exit status. */
export async function checkOnDevice(
  projectDir: string,
  platform: Platform,
  check: DeviceCheck,
): Promise<number> {
  const screens = visitable(projectDir, check);
  const leftOut = check.screens
    .map(({ controller }) => controller)
    .filter((name) => !screens.some(({ controller }) => controller === name));
  if (leftOut.length > 0) {
    console.error(`Not visited, because a function gives their arguments: ${leftOut.join(', ')}.`);
    console.error(`To visit them, make their arguments in app/${SCREENS_MODULE}.js.`);
  }

  const log: string[] = [];
  let outcome = '';
  function format(report: ProbeReport): string {
    outcome = summaryOf(report);
    const hasColours = process.stdout.isTTY && process.stdout.hasColors();
    const name = path.basename(path.resolve(projectDir));
    // With a row for each screen, clean or not.
    return formatText(asFinderReport(report, name), hasColours, true);
  }

  try {
    const onLine = (line: string): void => void log.push(line);
    const run = { ...check, screens, countViews: true, format, onLine };
    const status = await runOnDevice(projectDir, platform, run);
    return status === 0 && leftOut.length > 0 ? NOT_CHECKED : status;
  } catch (error) {
    outcome = (error as Error).message;
    throw error;
  } finally {
    // Without an SDK the log has no such line, and there is nothing to tell.
    const hasBuilt = log.some((line) => /^\[(?:INFO|WARN|ERROR)\]/.test(line));
    const command = ['--device', platform, ...(check.buildArgs ?? [])].join(' ');
    if (hasBuilt && !check.json) console.error(`\n${saveRunRecord(command, outcome, log)}`);
  }
}
