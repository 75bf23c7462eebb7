// Clean-ups: statements that run when a screen has closed. This decides where they go, and
// handler-text.ts how they are written.
//
// With the kit, each run of statements gets a `$.own(...)`. Without it, a window gets one `close`
// handler, and a controller without a window one `dispose` method; or the one that it has is joined.
// A clean-up that only makes sense where its line ran is put on a list there, which the handler runs.
import type { NodePath } from '@babel/core';
import { bodyAround, contains } from '../../app-index/nodes';
import { append } from '../../build/lists';
import { Refusal } from '../refusals';
import { belowHeading } from '../source/heading';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK, type Splice } from '../source/splices';
import { type FalseCloses, joinHandler, newHandler } from './handler-text';
import { type CleanUp, type Edit, type Lifetime, slotAround } from './repair';

/** A clean-up after a statement, or after the window's creation if that comes later. */
export function cleanUp(
  slot: Slot,
  lifetime: Lifetime,
  lines: string[],
  mayRun: CleanUp['mayRun'] = 'again',
): CleanUp {
  const { created } = lifetime;
  const { script } = slot;
  const isTooEarly =
    created &&
    created.node.start! > slot.path.node.start! &&
    bodyAround(created) === bodyAround(slot.path);
  if (!isTooEarly) return { script, slot, lifetime, lines, mayRun };
  if (created.parent !== slot.path.parent) throw new Refusal('window-comes-later');
  return { script, slot: new Slot(script, created), lifetime, lines, mayRun };
}

/** A clean-up for what the controller's markup has made. */
export function cleanUpOfMarkup(script: Script, lifetime: Lifetime, lines: string[]): CleanUp {
  return { script, lifetime, lines, mayRun: 'always' };
}

function statementsOf(home: NodePath): NodePath[] {
  const block = home.isProgram() ? home : (home.get('body') as NodePath);
  return block.isProgram() || block.isBlockStatement() ? (block.get('body') as NodePath[]) : [];
}

/** The statement around some code that runs once for each screen. */
export function homeSlot(script: Script, path: NodePath, { home }: Lifetime): Slot {
  const statement = statementsOf(home).find((each) => contains(each, path));
  if (!statement) throw new Refusal('inside-an-expression');
  return new Slot(script, statement);
}

/** Makes a statement do nothing once the screen has closed. */
export function unlessClosed(script: Script, call: NodePath, lifetime: Lifetime): Edit[] {
  const slot = slotAround(script, call);
  if (slot.path.isVariableDeclaration()) throw new Refusal('inside-a-declaration');
  const guard = (test: string): Edit[] => [...slot.preparation, slot.prefix(`if (!${test}) `)];
  if (lifetime.controller) return guard(`${lifetime.controller}.disposed`);

  const { end, variable } = script.style;
  const home = homeSlot(script, call, lifetime);
  const flag = script.freshName('isClosed', home.path);
  return [
    home.above([`${variable} ${flag} = false${end}`]),
    cleanUp(home, lifetime, [`${flag} = true${end}`], 'always'),
    ...guard(flag),
  ];
}

/** The lines of several clean-ups, with none said twice. */
function linesOf(cleanUps: CleanUp[]): string[] {
  const texts = new Map(cleanUps.map(({ lines }) => [lines.join('\n'), lines]));
  return [...texts.values()].flat();
}

function grouped(cleanUps: CleanUp[], keyOf: (each: CleanUp) => unknown[]): CleanUp[][] {
  const groups = new Map<string, CleanUp[]>();
  for (const each of cleanUps) append(groups, keyOf(each).join('\n'), each);
  return [...groups.values()];
}

/** Adds lines after a statement, or to a script that has none. */
function addAfter(script: Script, slot: Slot | undefined, lines: string[]): Splice[] {
  const standsApart = lines.length > 1 && slot?.path.parentPath!.isProgram();
  if (slot) return [...slot.preparation, slot.after(lines, standsApart)];
  const { at, text } = belowHeading(script.text, script.ast, lines);
  return [insertion(script.file, at, text, RANK.heading)];
}

/** The statements of a function or script that always run: those before the first `return`. */
function certainStatementsOf(script: Script, home: NodePath): NodePath[] {
  const exit = script.paths.find((path) => path.isReturnStatement() && bodyAround(path) === home);
  return statementsOf(home).filter(({ node }) => !exit || node.end! <= exit.node.start!);
}

/** The clean-ups that wait for one window, or for one `dispose`. */
class Group {
  private readonly script: Script;
  private readonly lifetime: Lifetime;
  private readonly certain: NodePath[];

  constructor(
    private readonly cleanUps: CleanUp[],
    private readonly falseCloses: FalseCloses,
  ) {
    ({ script: this.script, lifetime: this.lifetime } = cleanUps[0]);
    this.certain = certainStatementsOf(this.script, this.lifetime.home);
  }

  splices(): Splice[] {
    const { script, lifetime, cleanUps } = this;
    const runs = grouped(cleanUps, ({ slot }) => [slot?.run]);
    const direct = cleanUps.filter((each) => this.canMove(each));
    const listed = cleanUps.filter((each) => !direct.includes(each));
    // A handler beside its lines needs no list.
    const isOneLocalRun = runs.length === 1 && direct.length === 0 && !lifetime.handler;
    const isBeside = lifetime.controller || (lifetime.window && (isOneLocalRun || !this.hasPlace));
    if (isBeside) return runs.flatMap((run) => this.handlerBeside(run));

    const lines = linesOf(direct);
    const splices: Splice[] = [];
    if (listed.length > 0) {
      const list = script.freshName('cleanUps', lifetime.home);
      splices.push(this.declare(list), ...this.enlist(list, listed));
      const run = [`cleanUp()${script.style.end}`];
      lines.push(...script.style.callWithCallback(`${list}.splice(0).forEach(`, 'cleanUp', run));
    }
    if (lifetime.handler)
      return [...splices, ...joinHandler(script, lifetime, lines, this.falseCloses)];
    const handler = newHandler(script, { ...lifetime, isReopened: false }, lines, this.falseCloses);
    return [...splices, ...addAfter(script, this.anchor(), handler)];
  }

  /** Whether the window is there, for certain, by some statement of the function that has it. */
  private get hasPlace(): boolean {
    const { created, handler, home } = this.lifetime;
    const isInside = ({ slot }: CleanUp): boolean =>
      !slot || statementsOf(home).some((each) => contains(each, slot.path));
    if (!this.cleanUps.every(isInside)) return false;
    if (handler || (home.isProgram() && !created)) return true;
    return created ? this.certain.includes(created) : this.anchor() !== undefined;
  }

  /** The statement after which a new handler goes: the last that it has to wait for. */
  private anchor(): Slot | undefined {
    const { cleanUps, certain, lifetime } = this;
    const isAwaited = (statement: NodePath): boolean =>
      statement === lifetime.created ||
      cleanUps.some(({ slot }) => !slot || contains(statement, slot.path));
    const last = certain.filter(isAwaited).at(-1) ?? certain.at(-1);
    return last && new Slot(this.script, last);
  }

  private handlerBeside(run: CleanUp[]): Splice[] {
    const { script, lifetime, falseCloses } = this;
    const slot = run.at(-1)!.slot ?? this.anchor();
    return addAfter(script, slot, newHandler(script, lifetime, linesOf(run), falseCloses));
  }

  /** Whether a clean-up means the same inside the handler as it does beside its line. */
  private canMove({ slot, lines, mayRun }: CleanUp): boolean {
    const { script, lifetime } = this;
    if (!slot) return true;
    const mayRepeat = lifetime.method !== undefined || lifetime.isReopened;
    const hasAlwaysRun = this.certain.includes(slot.path) && !(mayRepeat && mayRun === 'once');
    if (!hasAlwaysRun && mayRun !== 'always') return false;
    const inside = (lifetime.handler?.get('body') as NodePath | undefined) ?? lifetime.home;
    const words = lines.flatMap((line) => line.match(/(?<![\w$.'"])[A-Za-z_$][\w$]*/g) ?? []);
    return words.every(
      (name) =>
        !/^(this|arguments)$/.test(name) &&
        slot.path.parentPath!.scope.getBinding(name) === inside.scope.getBinding(name) &&
        !script.isAddedElsewhere(name, inside),
    );
  }

  /** The list is there before any function can be called. */
  private declare(list: string): Splice {
    const { script, lifetime } = this;
    const type = script.file.endsWith('.ts') ? ': (() => void)[]' : '';
    const lines = [`${script.style.constant} ${list}${type} = []${script.style.end}`];
    if (lifetime.home.isProgram()) return addAfter(script, undefined, lines)[0];
    return new Slot(script, statementsOf(lifetime.home)[0]).above(lines);
  }

  private enlist(list: string, cleanUps: CleanUp[]): Splice[] {
    const { script } = this;
    return grouped(cleanUps, ({ slot }) => [slot!.run]).flatMap((run) =>
      addAfter(
        script,
        run.at(-1)!.slot,
        script.style.callWithCallback(`${list}.push(`, '', linesOf(run)),
      ),
    );
  }
}

/** Turns edits into splices. The flags are those of `FalseCloses`. */
export function splicesOf(edits: Edit[], mayBeAndroid: boolean, hasDrawer = false): Splice[] {
  const endOf = ({ slot }: CleanUp): number => slot?.path.node.end ?? Number.MAX_SAFE_INTEGER;
  const cleanUps = edits.filter((edit) => 'lifetime' in edit).sort((a, b) => endOf(a) - endOf(b));
  const groups = grouped(cleanUps, ({ script, lifetime }) => [
    script.file,
    lifetime.home.node.start,
    lifetime.controller,
    lifetime.window,
    lifetime.method,
    lifetime.followsTabGroup,
  ]);
  return [
    ...edits.filter((edit): edit is Splice => !('lifetime' in edit)),
    ...groups.flatMap((group) => new Group(group, { mayBeAndroid, hasDrawer }).splices()),
  ];
}
