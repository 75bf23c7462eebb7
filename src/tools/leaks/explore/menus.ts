// Saves trying a shared menu whole on every screen, which would take a launch for each item.
//
// A menu is a set of controls of one owner that lead to other screens, and close the same screens
// on the way. It is tried whole where it is first seen. On a later screen, a few of its items are
// tried. If those lead where they led before, the others are taken to do so too.
import { append } from '../../build/lists';
import { keyOfStep, type Step } from '../use/steps';
import type { Exploration, MenuItems, Move } from './places';

const ITEMS_TO_TRY = 2;

const keyOf = (steps: Step[]): string => keyOfStep(steps[steps.length - 1]);

/** The command's side: the menus that have been seen. */
export class Menus {
  readonly items: MenuItems = {};
  private readonly moves = new Map<string, Move>();

  note({ moves }: Exploration): void {
    const menus = new Map<string, Move[]>();
    for (const move of moves) {
      const isNew = !this.moves.has(keyOf(move.steps));
      if (move.to && move.owner && isNew) append(menus, `${move.owner} ${move.closed}`, move);
    }
    for (const [menu, items] of menus) {
      if (items.length <= ITEMS_TO_TRY) continue;
      for (const move of items) {
        this.moves.set(keyOf(move.steps), move);
        this.items[keyOf(move.steps)] = { menu, to: move.to?.key as string };
      }
    }
  }

  /** Gives each item that was not tried the destination that it had before. */
  completed(exploration: Exploration): Exploration {
    const moves = exploration.moves.map((move) => {
      if (!move.isAssumed) return move;
      const { to, opens, born, creators, group } = this.moves.get(keyOf(move.steps)) as Move;
      return { ...move, to, opens, born, creators, group };
    });
    return { ...exploration, moves };
  }
}

/** The worker's side: what the items of known menus did on one screen. */
export class MenuTrial {
  /** For each menu, the moves that led where they did before. */
  private readonly confirmed = new Map<string, Move[]>();
  private readonly refuted = new Set<string>();

  constructor(private readonly items: MenuItems = {}) {}

  note(move: Move, screenKey: string | undefined): void {
    const item = this.items[keyOf(move.steps)];
    // The item for the screen itself may well do nothing.
    if (!item || item.to === screenKey) return;
    if (move.to?.key === item.to) append(this.confirmed, item.menu, move);
    else this.refuted.add(item.menu);
  }

  /** The move for an item that need not be tried. `Menus` fills in where it leads. */
  assume(steps: Step[], screenKey: string | undefined): Move | undefined {
    const item = this.items[keyOf(steps)];
    if (!item || item.to === screenKey || this.refuted.has(item.menu)) return undefined;
    const tried = this.confirmed.get(item.menu) ?? [];
    if (tried.length < ITEMS_TO_TRY) return undefined;
    return { ...tried[0], steps, isNovel: false, sets: [], isAssumed: true };
  }
}
