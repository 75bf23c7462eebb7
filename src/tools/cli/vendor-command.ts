import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { BuildError } from '../build/build-error';
import { findUp, isDirectory, remove } from '../build/files';
import { KIT_NAME, kitVersion } from '../build/kit';
import { isRuntimeFile, runtimeFiles } from '../build/runtime';
import { warningAboutSdk } from '../build/sdk-support';
import { applyChanges } from './changes';

function vendor(location: string, { probe = true }): void {
  // The runtime has an alloy.js, which loose in app/lib would replace Alloy's own.
  const dir =
    path.basename(path.resolve(location)) === KIT_NAME ? location : path.join(location, KIT_NAME);
  const files = runtimeFiles(probe);
  const changes = [...files].map(([name, content]) => ({ file: path.join(dir, name), content }));
  const foreign = changes.find(({ file }) => fs.existsSync(file) && !isRuntimeFile(file));
  if (foreign)
    throw new BuildError(
      `${foreign.file} was not written by this command. Move it away first; nothing was changed.`,
    );
  const stale = (isDirectory(dir) ? fs.readdirSync(dir) : []).filter(
    (name) => !files.has(name) && isRuntimeFile(path.join(dir, name)),
  );
  applyChanges(changes);
  for (const name of stale) remove(path.join(dir, name));
  console.log(`Wrote ${KIT_NAME} ${kitVersion()} to ${dir}: ${[...files.keys()].join(', ')}`);
  if (probe)
    console.log(
      'probe.js is only for testing. To keep it out of a release, run this again with --no-probe.',
    );
  const tiappFile = findUp(path.resolve(dir), 'tiapp.xml');
  const warning = tiappFile && warningAboutSdk({ dir: path.dirname(tiappFile), tiappFile });
  if (warning) console.log(`\nWarning: ${warning}`);
}

export function registerVendorCommand(program: Command): void {
  program
    .command('vendor')
    .summary('copy the runtime into a project that does not use the plugin')
    .description(
      `Writes the runtime as plain CommonJS files into <dir>/${KIT_NAME}. Run it again to upgrade.`,
    )
    .argument('<dir>', 'app/lib in an Alloy project, Resources in a classic one')
    .option('--no-probe', `leave out ${KIT_NAME}/probe, the on-device leak test`)
    .action(vendor);
}
