import path from 'node:path';
import { overlayAlloy } from './alloy/overlay';
import { writePreload } from './alloy/preload';
import { BuildError } from './build-error';
import { relativePath } from './files';
import { KIT_NAME, kitVersion } from './kit';
import { lowerChecked } from './lower';
import { openProject, type Project } from './project';
import { type DeployType, placeRuntime, removeRuntime } from './runtime';
import { syntaxOptionsOf } from './syntax-options';

type Handler<Data> = (data: Data, finished: (error?: unknown) => void) => void;

/** The parts of the Titanium CLI that the plugin uses. */
interface TitaniumCli {
  argv: { 'project-dir': string; 'deploy-type'?: DeployType };
  on<Data>(
    event: string,
    handlers: { pre?: Handler<Data>; post?: Handler<Data>; priority?: number },
  ): void;
}

interface Logger {
  info(message: string): void;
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

/** Alloy's hook starts the compiler in a new Node process, or loads it into this one. Returns a function that ends the overlay. */
function overlayNextAlloy({ dir, sourceDir }: Project): () => void {
  const options = { appDir: sourceDir, appName: 'app', ...syntaxOptionsOf(dir) };
  const preload = writePreload(
    path.join(dir, 'build', 'anneal', 'preload.cjs'),
    'overlayAlloy',
    options,
  );
  const { NODE_OPTIONS } = process.env;
  process.env.NODE_OPTIONS = `${NODE_OPTIONS ?? ''} --require ${JSON.stringify(preload)}`;
  const endOverlay = overlayAlloy(options);
  return () => {
    endOverlay();
    if (NODE_OPTIONS === undefined) delete process.env.NODE_OPTIONS;
    else process.env.NODE_OPTIONS = NODE_OPTIONS;
  };
}

/** The ti.anneal plugin. Projects keep their copy of plugins/ti.anneal across upgrades, so this signature must not change. */
export function registerHooks(logger: Logger, cli: TitaniumCli): void {
  const project = (): Project => openProject(cli.argv['project-dir']);
  const resourcesDir = (): string => path.resolve(cli.argv['project-dir'], 'Resources');
  let endOverlay: (() => void) | undefined;

  cli.on('build.pre.compile', {
    priority: ALLOY_PRIORITY - 1,
    post: handler(() => {
      if (project().kind === 'alloy') endOverlay = overlayNextAlloy(project());
    }),
  });

  // After Alloy, which deletes from Resources whatever it did not put there.
  cli.on('build.pre.compile', {
    priority: ALLOY_PRIORITY + 1,
    post: handler(
      ({ deployType = cli.argv['deploy-type'] ?? 'development' }: { deployType?: DeployType }) => {
        endOverlay?.();
        endOverlay = undefined;
        const isPlaced = placeRuntime(resourcesDir(), deployType);
        logger.info(
          isPlaced
            ? `Using ${KIT_NAME} ${kitVersion()}`
            : `Using the project's vendored copy of ${KIT_NAME}`,
        );
      },
    ),
  });

  // A classic app's Resources are its sources, so they are lowered in memory, on their way to the SDK's parser.
  const lowerScript = handler(({ args: [script, from] }: CompileJsFile) => {
    const { dir, kind } = project();
    const name = relativePath(dir, from);
    if (name.startsWith('node_modules/') || (kind === 'classic' && name.startsWith('Resources/'))) {
      script.contents = lowerChecked(script.contents, name, syntaxOptionsOf(dir));
    }
  });
  for (const platform of ['android', 'ios'])
    cli.on(`build.${platform}.compileJsFile`, { pre: lowerScript });

  cli.on('clean.post', { post: handler(() => removeRuntime(resourcesDir())) });
}
