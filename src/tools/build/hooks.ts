// The ti.anneal plugin: what happens at each hook of `titanium build` and `titanium clean`.
// docs/build.md has the table.
import path from 'node:path';
import { chooseAlloy } from './alloy/choice';
import { writePreload } from './alloy/preload';
import { prepareRealCompile } from './alloy/real-compile';
import { BuildError } from './build-error';
import { relativePath } from './files';
import { KIT_NAME, kitVersion } from './kit';
import { lowerChecked } from './lower';
import { syntaxOptionsWithMarks } from './marks';
import { openProject, type Project } from './project';
import { type DeployType, placeRuntime, removeRuntime } from './runtime';
import { warningAboutSdk } from './sdk-support';
import { syntaxOptionsOf } from './syntax-options';

type Handler<Data> = (data: Data, finished: (error?: unknown) => void) => void;

/** The parts of the Titanium CLI that the plugin uses. */
interface TitaniumCli {
  argv: { 'project-dir': string; 'deploy-type'?: DeployType; liveview?: boolean };
  command?: { name?(): string };
  on<Data>(
    event: string,
    handlers: { pre?: Handler<Data>; post?: Handler<Data>; priority?: number },
  ): void;
}

interface Logger {
  info(message: string): void;
  warn(message: string): void;
}

interface Builder {
  deployType?: DeployType;
}

interface CompileJsFile {
  args: [script: { contents: string }, from: string, to: string];
}

const ALLOY_PRIORITY = 1000;

function handler<Data>(action: (data: Data) => void): Handler<Data> {
  return (data, finished) => {
    try {
      action(data);
    } catch (error) {
      // The SDK prints an error's stack, and for a mistake in the project ours is only noise.
      if (error instanceof BuildError) error.stack = error.message;
      return finished(error);
    }
    return finished();
  };
}

/** Returns a function that puts the variables back. */
function changeEnvironment(changes: Record<string, string>): () => void {
  const before = Object.keys(changes).map((name) => ({ name, value: process.env[name] }));
  Object.assign(process.env, changes);
  return () => {
    for (const { name, value } of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
}

/**
 * Alloy's hook starts the compiler in a new Node process, which inherits our environment, or else
 * loads it into this one. Both are prepared. Returns a function that ends this.
 */
function prepareForAlloy(
  project: Project,
  deployType: DeployType,
  logger: Logger,
  isLive = false,
): () => void {
  const { dir, sourceDir } = project;
  const workDir = path.join(dir, 'build', 'anneal');
  const syntax = syntaxOptionsWithMarks(project, deployType);
  const location = { appDir: sourceDir, appName: 'app', ...syntax };
  const preload = writePreload(path.join(workDir, 'preload.cjs'), 'prepareAlloyProcess', location);
  const { env, notice } = chooseAlloy(dir, workDir, process.env);
  if (notice) logger[notice.level](notice.text);
  const restoreEnvironment = changeEnvironment({
    ...env,
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(preload)}`,
  });
  const endInProcess = prepareRealCompile(location);
  return () => {
    endInProcess();
    // LiveView's server lives in this process, and starts Alloy again after each save.
    if (!isLive) restoreEnvironment();
  };
}

/**
 * After each save, LiveView has Alloy compile again, and Alloy deletes the runtime from Resources.
 * The app would fall back to its bundled copy, which loads a second Alloy and installs itself
 * there. LiveView's server also looks in build/node_modules, where Alloy leaves files alone.
 */
function liveViewDir({ dir }: Project): string {
  return path.join(dir, 'build');
}

function resourcesDir({ dir }: Project): string {
  return path.join(dir, 'Resources');
}

function addRuntime(project: Project, deployType: DeployType, logger: Logger): void {
  const isPlaced = placeRuntime(resourcesDir(project), deployType);
  const mayGoLive = isPlaced && project.kind === 'alloy' && deployType !== 'production';
  if (mayGoLive) placeRuntime(liveViewDir(project), deployType);
  else removeRuntime(liveViewDir(project));
  const vendored = `Using the project's vendored copy of ${KIT_NAME}`;
  logger.info(isPlaced ? `Using ${KIT_NAME} ${kitVersion()}` : vendored);
}

/** A classic app's Resources are its sources, so they are lowered on their way to the SDK. */
function lowerInMemory({ dir, kind }: Project, { args: [script, from] }: CompileJsFile): void {
  const name = relativePath(dir, from);
  const isSource = kind === 'classic' && name.startsWith('Resources/');
  if (isSource || name.startsWith('node_modules/'))
    script.contents = lowerChecked(script.contents, name, syntaxOptionsOf(dir));
}

function registerBuildHooks(logger: Logger, cli: TitaniumCli): void {
  const project = (): Project => openProject(cli.argv['project-dir']);
  let endPreparation: (() => void) | undefined;
  let hasRuntime = false;

  function deployTypeOf(builder: Builder): DeployType {
    return builder.deployType ?? cli.argv['deploy-type'] ?? 'development';
  }

  function beforeAlloy(builder: Builder): void {
    const warning = warningAboutSdk(project());
    if (warning) logger.warn(warning);
    if (project().kind === 'alloy')
      endPreparation = prepareForAlloy(project(), deployTypeOf(builder), logger, cli.argv.liveview);
  }

  // Not earlier, since Alloy deletes from Resources whatever it did not put there.
  function afterAlloy(builder: Builder): void {
    endPreparation?.();
    endPreparation = undefined;
    addRuntime(project(), deployTypeOf(builder), logger);
    hasRuntime = true;
  }

  function beforeScript(data: CompileJsFile): void {
    // The SDK does not wait for plugins to load. Without this, the app would crash on the phone.
    if (!hasRuntime)
      throw new BuildError('The build began before the ti.anneal plugin had loaded. Build again.');
    lowerInMemory(project(), data);
  }

  cli.on('build.pre.compile', { priority: ALLOY_PRIORITY - 1, post: handler(beforeAlloy) });
  cli.on('build.pre.compile', { priority: ALLOY_PRIORITY + 1, post: handler(afterAlloy) });
  for (const platform of ['android', 'ios'])
    cli.on(`build.${platform}.compileJsFile`, { pre: handler(beforeScript) });
}

/** Projects keep their copy of plugins/ti.anneal across upgrades, so this signature must stay. */
export function registerHooks(logger: Logger, cli: TitaniumCli): void {
  const clean = (): void => removeRuntime(path.resolve(cli.argv['project-dir'], 'Resources'));
  // The SDK does not wait for plugins to load, and `titanium clean` is often over by now.
  if (cli.command?.name?.() === 'clean') return clean();
  cli.on('clean.post', { post: handler(clean) });
  registerBuildHooks(logger, cli);
}
