import { type Command, Option } from 'commander';
import { BuildError } from '../build/build-error';
import { isDirectory, writeFile } from '../build/files';
import type { Platform } from '../build/project';
import type { DeviceRun } from '../device';
import { checkOnDevice } from '../device/check';
import { countRepairable } from '../fix';
import { causesIn } from '../fix/causes';
import { screenConfig } from '../leaks/config';
import { findLeaks, findScreens } from '../leaks/find-leaks';
import { formatHtml } from '../leaks/output/html';
import { count } from '../leaks/output/summary';
import { formatText } from '../leaks/output/text';
import { exitStatus, type Report } from '../leaks/report';
import type { Settings } from '../leaks/settings';
import { addFinderOptions, type FinderFlags, withSettings } from './finder-options';

interface Flags extends FinderFlags {
  all?: boolean;
  json?: boolean;
  html?: string | true;
  device?: Platform;
}

const DEFAULT_PAGE = 'leaks.html';

function offerRepairs({ project }: Settings, report: Report): void {
  const total = causesIn(report).size;
  if (total === 0) return;
  const repairable = countRepairable(project, report);
  console.log(`anneal fix can try ${repairable} of ${count(total, 'cause')}.`);
}

async function checkHeadless(project: string, flags: Flags): Promise<void> {
  const page = flags.html === true ? DEFAULT_PAGE : flags.html;
  if (page && isDirectory(page))
    throw new BuildError(`--html needs the name of a file, and ${page} is a folder.`);
  const found = await withSettings(project, flags, async (settings) => ({
    settings,
    report: await findLeaks(settings),
  }));
  if (!found) return;
  const { settings, report } = found;
  const hasColours = process.stdout.isTTY && process.stdout.hasColors();
  console.log(
    flags.json ? JSON.stringify(report, null, 2) : formatText(report, hasColours, flags.all),
  );
  if (!flags.json) offerRepairs(settings, report);
  process.exitCode = exitStatus(report);
  if (!page) return;
  writeFile(page, formatHtml(report));
  console.error(`Wrote ${page}`);
}

/**
 * Only plain data reaches a device: no function runs there, and so no leak that a scenario
 * provokes.
 */
async function screensFor(platform: Platform, settings: Settings): Promise<DeviceRun['screens']> {
  return (await findScreens(platform, settings)).map((controller) => {
    const {
      args,
      expectLeak,
      scenario,
      open = settings.config.open,
    } = screenConfig(settings.config, controller) ?? {};
    return { controller, args, expectLeak: Boolean(expectLeak) && !scenario && !open };
  });
}

async function checkDevice(
  project: string,
  platform: Platform,
  flags: Flags,
  buildArgs: string[],
): Promise<void> {
  const screens = await withSettings(project, flags, (settings) => screensFor(platform, settings));
  if (!screens) return;
  const { cycles, json, only } = flags;
  const check = { screens, cycles, json, only, buildArgs };
  process.exitCode = await checkOnDevice(project, platform, check);
}

function leaks(
  first: string | undefined,
  others: string[],
  flags: Flags,
  command: Command,
): Promise<void> {
  // Commander does not say which operands came after `--`.
  const buildArgs = process.argv.includes('--')
    ? process.argv.slice(process.argv.indexOf('--') + 1)
    : [];
  const operands = first === undefined ? [] : [first, ...others];
  const [project = '.', extra] = flags.device
    ? operands.slice(0, operands.length - buildArgs.length)
    : operands;
  if (extra !== undefined)
    command.error(
      `error: unexpected argument '${extra}'. Quote a path that has spaces, and separate names with commas.`,
    );
  return flags.device
    ? checkDevice(project, flags.device, flags, buildArgs)
    : checkHeadless(project, flags);
}

export function registerLeaksCommand(program: Command): void {
  const command = program
    .command('leaks')
    .summary('find the screens that leak, and the lines that make them')
    .description(
      'Compiles an app, uses it on a headless Titanium as a person would, and reports what survives garbage collection.\n' +
        'The app need not use the kit, and nothing in the project is changed.',
    )
    .argument('[project]', 'the folder with tiapp.xml (default: this one)')
    .argument('[build-options...]', 'with --device: what follows -- goes to titanium build');
  addFinderOptions(command)
    .option('--all', 'list the clean screens too, and cut no list short')
    .option('--json', 'print the report as JSON, and nothing else')
    .option('--html [file]', `also write the report as one web page (default: ${DEFAULT_PAGE})`)
    .addOption(
      new Option(
        '--device <platform>',
        'build the app with the Titanium SDK, and run the probe in it',
      )
        .choices(['ios', 'android'])
        .conflicts(['html', 'platform']),
    )
    .addHelpText(
      'after',
      `
Exit status:
  0  every screen is clean, or leaks as the config file expects
  1  a screen leaks, or one that is expected to does not
  2  something could not be checked

Examples:
  anneal leaks
  anneal leaks ../my-app --platform both --html report.html
  anneal leaks --only 'settings/*,detail' --cycles 20
  anneal leaks --device ios -- --target device`,
    )
    .action(leaks);
}
