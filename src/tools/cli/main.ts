import { Command, CommanderError } from 'commander';
import { kitVersion } from '../build/kit';
import { registerFixCommand } from './fix-command';
import { registerInitCommand } from './init-command';
import { registerLeaksCommand } from './leaks-command';
import { registerVendorCommand } from './vendor-command';

/** Status 1 is kept for "it leaks". */
const FAILED = 2;

/** Mistakes in the project and the system's refusals need no stack trace; a bug of ours does. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.name === 'BuildError' || 'syscall' in error
    ? error.message
    : (error.stack ?? error.message);
}

const program = new Command('anneal')
  .description('Finds and ends memory leaks in Titanium and Alloy apps.')
  .version(kitVersion(), '-v, --version')
  .showHelpAfterError('(add --help for usage)')
  .exitOverride()
  .addHelpText(
    'after',
    `
Examples:
  anneal leaks      check the app in this folder; nothing in it is changed
  anneal fix        repair its leaks, and prove that nothing else changed
  anneal init       set the app up to use the kit`,
  );

registerLeaksCommand(program);
registerFixCommand(program);
registerInitCommand(program);
registerVendorCommand(program);

program.parseAsync().catch((error: unknown) => {
  // Commander has already printed its own errors, the help and the version.
  if (!(error instanceof CommanderError)) console.error(`anneal: ${describe(error)}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : FAILED;
});
