// From a selection of repairs to the files that they give, with the kit's set-up if one needs it.
import type { SourcePosition } from '../build/positions';
import { splicesOf } from './repairs/clean-ups';
import type { Repair, Situation } from './repairs/repair';
import { keepAlive, keepCreatedAlive } from './safety/install';
import { keptCreations } from './safety/reopening';
import { applySplices, difference, type EditedText, type Splice } from './source/splices';
import type { FileChange, Workspace } from './workspace';

/** What `anneal init` would do to a project. */
export interface KitSetUp {
  /** The whole new text of each file, named from the project's folder. */
  texts: Map<string, string>;
  /** Whether install() is among it, and so whether controllers will now end with their windows. */
  installs: boolean;
  /** What the user has to know or do, if the set-up is made. */
  notes: string[];
  /** Why it cannot be made, if it cannot. */
  trouble?: string;
}

export interface Draft {
  changes: FileChange[];
  usesKit: boolean;
  /** The controllers that get `$.keepAlive()`. */
  keptAlive: string[];
  /** The place in the original of a place in the changed app. */
  originOf(position: SourcePosition): SourcePosition;
  /** The reverse. */
  positionOf(origin: SourcePosition): SourcePosition;
}

function setUpSplices({ texts, installs }: KitSetUp, situation: Situation): Splice[] {
  const { app, reopened, lingering } = situation;
  const steps = [...texts].map(([file, text]) => difference(file, app.text(file), text));
  if (!installs) return steps;
  const why = (controller: string): string =>
    reopened.has(controller)
      ? 'The app opens this window again after closing it.'
      : 'This controller still has work to do after its window has closed.';
  return [
    ...steps,
    ...[...new Set([...reopened, ...lingering])].flatMap((name) => keepAlive(app, name, why(name))),
    ...keptCreations(app)
      .filter(({ controller }) => controller === undefined)
      .map(keepCreatedAlive),
  ];
}

export function draftOf(
  repairs: Repair[],
  setUp: KitSetUp,
  situation: Situation,
  workspace: Workspace,
): Draft {
  const { app, reopened, lingering } = situation;
  const usesKit = repairs.some(({ needsKit }) => needsKit);
  const edits = repairs.flatMap((repair) => repair.edits);
  const splices = [
    ...(usesKit ? setUpSplices(setUp, situation) : []),
    ...splicesOf(edits, app.mayBeAndroid, app.hasDrawer),
  ];
  const edited = new Map<string, EditedText>();
  for (const file of [...new Set(splices.map((splice) => splice.file))].sort()) {
    const own = splices.filter((splice) => splice.file === file);
    edited.set(file, applySplices(app.text(file), own));
  }
  return {
    changes: [...edited].map(([file, { text }]) => workspace.changeFor(file, text)),
    usesKit,
    keptAlive: usesKit && setUp.installs ? [...new Set([...reopened, ...lingering])] : [],
    originOf: ({ file, line }) => ({ file, line: edited.get(file)?.originalLine(line) ?? line }),
    positionOf: ({ file, line }) => ({ file, line: edited.get(file)?.editedLine(line) ?? line }),
  };
}
