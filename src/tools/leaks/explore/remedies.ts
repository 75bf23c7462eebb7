// What a published app often lacks, and how it is launched all the same. Each remedy needs a sign
// in the project that the thing was left out on purpose: a plain mistake stays an error.
import fs from 'node:fs';
import path from 'node:path';
import type { CompiledApp } from '../../build/compiled-app';
import { listFiles } from '../../build/files';
import { readText } from '../../build/text-file';
import { readManifest } from '../../headless/engine/manifest';
import type { Outline } from '../outline/outline';
import type { Trouble } from '../run/observations';
import type { Start } from '../use/steps';

const NOT_FOUND = /^Requested module not found: (\S+)$/;
const UNDECLARED = /^([\w$]+) is not defined$/;
/** These name what is fetched or written apart from the repository. */
const LISTS = ['.gitignore', 'app/.gitignore', '.gitmodules', 'package.json'];
const TEMPLATE = /[._-](sample|example|template|dist|default)\b/i;
const MOST_OF_A_KIND = 8;

function add(list: string[] | undefined = [], item: string): string[] | undefined {
  return list.includes(item) || list.length >= MOST_OF_A_KIND ? undefined : [...list, item];
}

export class Remedies {
  constructor(
    private readonly compiled: CompiledApp,
    private readonly outline: Outline,
  ) {}

  /** A start that may get past the trouble. */
  for({ message }: Trouble, start: Start): Start | undefined {
    const id = NOT_FOUND.exec(message)?.[1];
    const standIns = id && this.isLeftOut(id) && add(start.standIns, id);
    if (standIns) return { ...start, standIns };

    // Another screen would have assigned it, without declaring it.
    const variable = start.isLenient && UNDECLARED.exec(message)?.[1];
    const globals =
      variable && this.outline.isAssignedSomewhere(variable) && add(start.globals, variable);
    return globals ? { ...start, globals } : undefined;
  }

  /** A start with values for the keys that tiapp.xml leaves blank, if there are any. */
  withBlanksFilled(start: Start): Start | undefined {
    const { properties } = readManifest(this.compiled.tiappFile);
    const blanks = [...properties.keys()].filter((name) => properties.get(name) === '');
    return blanks.length > 0 && !start.blanks ? { ...start, blanks } : undefined;
  }

  private isLeftOut(id: string): boolean {
    const { projectDir } = this.compiled;
    const name = path.posix.basename(id).replace(/\.js(on)?$/, '');
    const lists = LISTS.map((file) => path.join(projectDir, file)).filter((file) =>
      fs.existsSync(file),
    );
    const words = lists.flatMap((file) => readText(file).split(/[\s"/]+|\.js(?:on)?\b/));
    if (words.includes(name)) return true;
    const folders = ['app', 'Resources']
      .map((folder) => path.join(projectDir, folder))
      .filter((folder) => fs.existsSync(folder));
    const files = folders
      .flatMap((folder) => listFiles(folder))
      .map((file) => path.posix.basename(file));
    return files.some((file) => file.startsWith(name) && TEMPLATE.test(file.slice(name.length)));
  }
}

/** What a report should say of a start. */
export function describeRemedies({ blanks, standIns = [] }: Start): string[] {
  const notes = standIns.map(
    (id) =>
      `The project lacks the module ${id}, so a stand-in took its place. Install or write it for a closer check.`,
  );
  if (!blanks) return notes;
  return [
    ...notes,
    `The app starts only with values for ${blanks.join(', ')}, which tiapp.xml leaves blank. They were made up.`,
  ];
}
