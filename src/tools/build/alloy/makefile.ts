// app/alloy.jmk is the user's own code, which Alloy runs inside its compiler. This file notes which
// of its lines ended a build, gives its tasks the packages that Alloy and Node once had, and lets a
// build go on without a tool that is not installed.
import fs from 'node:fs';
import path from 'node:path';
import type vm from 'node:vm';
import { copyDirectory, remove } from '../files';
import { replaceAlloyImports, withMembers } from './imports';
import { missingPackageOf, skipMissingCommands } from './missing-tools';
import type { CompileRecord } from './record';

type Task = (...args: unknown[]) => unknown;

/** The globals of alloy.jmk. */
interface MakefileContext {
  require(id: string): unknown;
  task(event: string, task: Task): void;
}

interface OldVm {
  createScript(code: Buffer, filename: string): vm.Script;
}

/** The functions of the `wrench` package that tasks use. Alloy 1 depended on it. */
const WRENCH = {
  mkdirSyncRecursive: (dir: string) => fs.mkdirSync(dir, { recursive: true }),
  readdirSyncRecursive: (dir: string) => fs.readdirSync(dir, { recursive: true }),
  rmdirSyncRecursive: remove,
  copyDirSyncRecursive: copyDirectory,
};

/** Before Node 10, these could be called without a callback. */
const WRITERS = ['appendFile', 'chmod', 'mkdir', 'rename', 'rmdir', 'unlink', 'writeFile'] as const;

function oldFileSystem(): object {
  const tolerant = WRITERS.map((name) => {
    const call: Task = (...args) => {
      const hasCallback = typeof args.at(-1) === 'function';
      return Reflect.apply(fs[name], fs, hasCallback ? args : [...args, () => {}]);
    };
    return [name, call];
  });
  return withMembers(fs, Object.fromEntries(tolerant));
}

function withOldPackages(alloyRequire: MakefileContext['require']): MakefileContext['require'] {
  function oldRequire(id: string): unknown {
    if (id === 'fs') return oldFileSystem();
    try {
      return alloyRequire(id);
    } catch (error) {
      if (id === 'wrench') return WRENCH;
      if (id === 'xmldom') return alloyRequire('@xmldom/xmldom');
      throw error;
    }
  }
  return Object.assign(oldRequire, alloyRequire);
}

/** The innermost line of alloy.jmk in a stack trace. */
export function makefileLineIn(stack = ''): number | undefined {
  const line = /(?:^|[ (])alloy\.jmk:(\d+)/m.exec(stack)?.[1];
  return line === undefined ? undefined : Number(line);
}

/** What alloy.jmk throws comes from another realm, and may be no error at all. */
export function noteCrash(record: CompileRecord, thrown: unknown): void {
  const { message = String(thrown), stack = '' } = Object(thrown) as Partial<Error>;
  record.crash ??= { message: String(message), stack: String(stack) };
  record.makefileLine ??= makefileLineIn(String(stack));
}

/**
 * Missing tools are skipped only if `restoreApp` is given. That function is called after each task
 * that went without a tool, since the task may have emptied the files that the tool was to write.
 */
export function watchMakefile(record: CompileRecord, restoreApp?: () => void): void {
  function noteMissing(tool: string, { stack }: Error): void {
    record.missingTools.push({ tool, line: makefileLineIn(stack) ?? 0 });
  }

  /** `line` is blamed for what is thrown without a line of its own. */
  function guarding(line: number, action: () => unknown): unknown {
    const missedBefore = record.missingTools.length;
    const hasMissedTool = (): boolean => record.missingTools.length > missedBefore;
    try {
      return action();
    } catch (error) {
      const missingPackage = restoreApp && missingPackageOf(error);
      if (missingPackage) noteMissing(missingPackage, error as Error);
      // The rest of the task may have needed what the tool gives.
      if (hasMissedTool()) return undefined;
      noteCrash(record, error);
      record.makefileLine ??= line;
      throw error;
    } finally {
      if (hasMissedTool()) restoreApp?.();
    }
  }

  function adapt(context: MakefileContext): MakefileContext {
    const { task: addTask } = context;
    context.require = withOldPackages(context.require);
    context.task = (event, task) => {
      const line = makefileLineIn(new Error().stack) ?? 0;
      addTask(event, (...args) => guarding(line, () => task(...args)));
    };
    return context;
  }

  if (restoreApp) skipMissingCommands((command) => noteMissing(command, new Error()));
  replaceAlloyImports({
    vm: (real: OldVm) =>
      withMembers(real, {
        createScript(code: Buffer, filename: string) {
          const parse = (): vm.Script => real.createScript(code, path.basename(filename));
          const script = guarding(0, parse) as vm.Script;
          return {
            runInNewContext: (context: MakefileContext) =>
              guarding(0, () => script.runInNewContext(adapt(context))),
          };
        },
      }),
  });
}
