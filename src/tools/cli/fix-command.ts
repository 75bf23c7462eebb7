import type { Command } from 'commander';
import { afterRepairs } from '../baseline/update';
import { fixLeaks } from '../fix';
import { unifiedDiff } from '../fix/diff';
import { formatResult } from '../fix/output';
import { exitStatusOf } from '../fix/result';
import { addFinderOptions, type FinderFlags, withSettings } from './finder-options';
import { kitSetUpFor } from './init-command';

interface Flags extends FinderFlags {
  dryRun?: boolean;
  json?: boolean;
  kit?: boolean;
}

async function fix(project: string, flags: Flags): Promise<void> {
  const { dryRun = false, json, kit } = flags;
  const outcome = await withSettings(project, flags, async (settings) => {
    const { result, changes } = await fixLeaks(settings, { dryRun, kit, setUpFor: kitSetUpFor });
    return { result: afterRepairs(settings.project.dir, result), changes };
  });
  if (!outcome) return;
  const { result, changes } = outcome;
  const diff = unifiedDiff(changes);
  process.exitCode = exitStatusOf(result);
  if (json) return console.log(JSON.stringify({ ...result, diff: diff.toString() }, null, 2));

  // In a dry run, standard output has the diff alone, so that it can be piped or saved.
  if (dryRun) process.stdout.write(diff);
  const stream = dryRun ? process.stderr : process.stdout;
  stream.write(`${formatResult(result, stream.isTTY && stream.hasColors())}\n`);
}

export function registerFixCommand(program: Command): void {
  const command = program
    .command('fix')
    .summary('repair the leaks, and test each repair')
    .description(
      'Finds the leaks, edits the lines that cause them, and runs the app again. A repair stays only if ' +
        'its leak is gone and the app does what it did. Files are written at the very end.',
    )
    .argument('[project]', 'the folder with tiapp.xml', '.');
  addFinderOptions(command)
    .option('--dry-run', 'change nothing, and print the repairs as a diff for git apply')
    .option('--kit', 'set the kit up, and write the repairs with it')
    .option('--json', 'print the result as JSON, and nothing else')
    .addHelpText(
      'after',
      `
Exit status:
  0  no leak is left
  1  some are left for you
  2  it could not run

Examples:
  anneal fix
  anneal fix --dry-run > leaks.patch
  anneal fix ../my-app --only 'settings/*' --platform both`,
    )
    .action(fix);
}
