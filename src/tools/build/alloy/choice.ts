// Which Alloy a real build runs. Alloy's hook, and LiveView, take the first `alloy` on PATH. The
// kit depends on Alloy, so npm links that copy into node_modules/.bin, which `npx` and `npm run`
// put ahead of the user's global one. Here we put the user's own back in front.
import fs from 'node:fs';
import path from 'node:path';
import { remove, writeFile } from '../files';
import { KIT_NAME } from '../kit';
import { pathVariableOf } from '../search-path';
import { readManifest } from '../shipped-packages';

export interface AlloyChoice {
  /** Changes to make to the environment. */
  env: Record<string, string>;
  /** What to tell the user, if the kit's copy was first on PATH. */
  notice?: { level: 'info' | 'warn'; text: string };
}

function declaresAlloy(dir: string): boolean {
  const { dependencies, devDependencies } = readManifest(dir);
  return 'alloy' in { ...dependencies, ...devDependencies };
}

/** Whether a folder on PATH has an `alloy` only because the kit was installed. */
function hasKitsAlloy(binDir: string): boolean {
  if (path.basename(binDir) !== '.bin') return false;
  const packages = path.dirname(binDir);
  const owner = path.dirname(packages);
  if (readManifest(owner).name === KIT_NAME) return true;
  return fs.existsSync(path.join(packages, KIT_NAME)) && !declaresAlloy(owner);
}

/** Makes `dir` a folder that has this one command, so that no other changes its place on PATH. */
function isolate(command: string, dir: string): void {
  const shim = path.join(dir, path.basename(command));
  remove(dir);
  if (process.platform === 'win32') return writeFile(shim, `@"${command}" %*\r\n`);
  // Alloy's hook hands the command to Node, so a shell script would not do.
  fs.mkdirSync(dir, { recursive: true });
  fs.symlinkSync(command, shim);
}

/** `workDir` is a folder of ours that lasts as long as the build. */
export function chooseAlloy(
  projectDir: string,
  workDir: string,
  env: NodeJS.ProcessEnv,
): AlloyChoice {
  if (env.ALLOY_PATH || declaresAlloy(projectDir)) return { env: {} };
  const variable = pathVariableOf(env);
  const searchPath = env[variable] ?? '';
  const command = process.platform === 'win32' ? 'alloy.cmd' : 'alloy';
  const found = searchPath
    .split(path.delimiter)
    .map((dir) => path.resolve(dir))
    .filter((dir) => fs.existsSync(path.join(dir, command)));
  const own = found.find((dir) => !hasKitsAlloy(dir));
  if (own === found[0]) return { env: {} };

  if (own === undefined) {
    const { version } = readManifest(path.join(found[0], '..', 'alloy'));
    const text =
      `You have no Alloy of your own, so Alloy ${version}, which came with ${KIT_NAME}, compiles ` +
      'the app. To choose a version, run "npm install --save-dev alloy@<version>".';
    return { env: {}, notice: { level: 'warn', text } };
  }
  const binDir = path.join(workDir, 'bin');
  const ownCommand = path.join(own, command);
  isolate(ownCommand, binDir);
  const text = `Your own Alloy (${ownCommand}) compiles the app, not the one from ${KIT_NAME}.`;
  return {
    env: { [variable]: binDir + path.delimiter + searchPath },
    notice: { level: 'info', text },
  };
}
