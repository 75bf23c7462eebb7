// For a screen that exploring did not reach, finds the line at which the way to it ended.
//
// It starts at the lines that create or name the screen, and goes outwards and then to the callers,
// until it comes to a statement that did run. That is usually a condition that was never true, or
// a call whose callback never came.
import type { NodePath } from '@babel/core';
import { isNameOf } from '../../app-index/creations';
import { storeOf } from '../../app-index/nodes';
import { placeAt, positionOfNode, referencesTo } from '../../app-index/references';
import { scriptOf } from '../../app-index/script';
import type { SourcePosition } from '../../build/positions';
import type { Outline } from '../outline/outline';
import type { Coverage } from './coverage';

/** How many places are looked at for one screen. */
const MOST_PLACES = 60;

/** A place from which the search goes on: code, a line of markup, or a screen that is needed first. */
type Lead = NodePath | SourcePosition | string;

const isCode = (lead: Lead): lead is NodePath => typeof lead === 'object' && 'node' in lead;

/** The name, variable or member that has a function. Nothing, for one in a call's options. */
function nameOfFunction(fn: NodePath): NodePath | undefined {
  if (fn.isFunctionDeclaration()) return fn.get('id') as NodePath;
  const member = fn.isMethod() ? fn : fn.parentPath!;
  if (!member.isMethod() && !member.isProperty()) return storeOf(fn);
  return member.parentPath.listKey === 'arguments' ? undefined : member;
}

export class Walls {
  constructor(
    private readonly outline: Outline,
    private readonly coverage: Coverage,
    private readonly wasCreated: (controller: string) => boolean,
  ) {}

  before(screen: string): SourcePosition | undefined {
    const leads = new Set<Lead>([screen]);
    for (const lead of leads) {
      if (leads.size > MOST_PLACES) break;
      const found = this.follow(lead);
      if (!Array.isArray(found)) return found;
      for (const each of found) leads.add(each);
    }
    return undefined;
  }

  /** The wall, or further leads. */
  private follow(lead: Lead): SourcePosition | Lead[] {
    if (typeof lead === 'string') return this.mentionsOf(lead);
    if (isCode(lead)) return this.outwardsFrom(lead);
    const owner = this.outline.index.controllerOf(lead.file);
    if (owner === undefined) return [];
    return this.wasCreated(owner) ? { file: lead.file, line: lead.line } : [owner];
  }

  private mentionsOf(screen: string): Lead[] {
    const { outline } = this;
    const created = outline.creatorsOf(screen).map((creation) => creation.call ?? creation);
    if (created.length > 0) return created;
    const mentions = outline
      .filesThatQuote(screen)
      .filter((file) => outline.index.scriptFiles.includes(file))
      .flatMap((file) => outline.index.scriptIfParsed(file)?.paths ?? [])
      .filter((path) => isNameOf(screen, path));
    // A call with the name opens the screen. A list of names says less about the way there.
    const passed = mentions.filter(({ listKey }) => listKey === 'arguments');
    return passed.length > 0 ? passed : mentions;
  }

  private outwardsFrom(start: NodePath): SourcePosition | Lead[] {
    for (const path of start.getAncestry()) {
      const users = path.isFunction() ? this.usersOf(path) : undefined;
      if (users) return users;
      // An earlier statement of the same block may have returned or thrown.
      const statements = path.isStatement()
        ? [path, ...(path.inList ? path.getAllPrevSiblings() : [])]
        : [];
      const ran = statements.find(
        (each) =>
          !each.isBlockStatement() &&
          !each.isFunctionDeclaration() &&
          this.coverage.hasRun(positionOfNode(each)),
      );
      if (ran) return positionOfNode(ran);
    }
    const { controller } = scriptOf(start);
    return controller ? [controller] : [];
  }

  /** The places that use a function by its name. Nothing, for one that is passed where it stands. */
  private usersOf(fn: NodePath): Lead[] | undefined {
    const { index } = this.outline;
    const name = nameOfFunction(fn);
    const place = name && placeAt(index, name);
    const reads = place ? referencesTo(index, place).filter(({ isWrite }) => !isWrite) : [];
    return reads.length > 0 ? reads.map((read) => read.path ?? read) : undefined;
  }
}
