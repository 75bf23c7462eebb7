// What the planners of repairs have in common.
import type { NodePath } from '@babel/core';
import type { FunctionPath } from '../../app-index/nodes';
import type { SourcePosition } from '../../build/positions';
import type { Leak } from '../../leaks/report';
import type { Facts } from '../proof/protocol';
import { Refusal } from '../refusals';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import type { Splice } from '../source/splices';

/** How code learns that its screen has closed. It has one of `controller`, `window` and `method`. */
export interface Lifetime {
  /** The kit disposes this controller: usually `$`. */
  controller?: string;
  /** An expression for the window whose `close` event tells. */
  window?: string;
  /** The name of the controller's method that its owner calls. */
  method?: string;
  /** The function or program whose variables last as long as the screen. */
  home: NodePath;
  /** Edits elsewhere, which make others own this controller, or pass this window. */
  owners: Edit[];
  /** The `close` handler or the method that is there already. */
  handler?: FunctionPath;
  /** The statement that creates the window, if it is a script's. */
  created?: NodePath;
  /** The app opens the window again, so a `close` handler that is added each time must run once. */
  isReopened?: boolean;
  /** The window may be missing, like a parameter that some callers leave out. */
  isOptional?: boolean;
  /** The `close` of the window's TabGroup counts too. */
  followsTabGroup?: boolean;
}

export type WindowLifetime = Lifetime & { window: string };

/** Statements to run when a screen has closed. */
export interface CleanUp {
  script: Script;
  /** Beside the line that it undoes. A clean-up for markup has none. */
  slot?: Slot;
  lifetime: Lifetime;
  lines: string[];
  /** Just 'once' after its line; 'again' as well; or 'always', even if its line never ran. */
  mayRun: 'once' | 'again' | 'always';
}

export type Edit = Splice | CleanUp;

/** One way to end a cause. */
export interface Repair {
  /** What it does, such as 'removes the listener'. */
  action: string;
  needsKit: boolean;
  /** It works only if something calls a method of the controller. */
  needsOwner?: boolean;
  edits: Edit[];
  /** Other lines that it affects, such as the readers of what it clears. Reading shows no harm. */
  readers?: SourcePosition[];
}

/** What is known when repairs are planned. */
export interface Situation {
  app: AppSource;
  facts: Facts;
  /** The screens on which the cause that is being planned showed. */
  screens?: string[];
  /** The app's calls, innermost first, under which a screen was stored or a controller made. */
  stacks: SourcePosition[][];
  /** Whether repairs may use the kit, and whether they should if a `close` handler would do. */
  kit: 'preferred' | 'if needed' | 'unavailable';
  /** The controllers whose windows the app opens again after closing them. */
  reopened: ReadonlySet<string>;
  /**
   * Those that go on working after their windows have closed, and that the kit must not dispose.
   */
  lingering: ReadonlySet<string>;
}

/** Gives the ways to end a leak, best first, or throws `Refusal`. */
export type Planner = (leak: Leak, situation: Situation) => Repair[];

export function repairWith(lifetime: Lifetime, action: string, edits: Edit[]): Repair {
  return {
    action,
    needsKit: lifetime.controller !== undefined,
    needsOwner: lifetime.method !== undefined,
    edits: [...edits, ...lifetime.owners],
  };
}

export function slotAround(script: Script, expression: NodePath): Slot {
  const slot = Slot.around(script, expression);
  if (slot) return slot;
  throw new Refusal('inside-an-expression');
}

/** The repairs that can be made. If there are none, it throws the reason for the first. */
export function possible(attempts: (() => Repair | Repair[])[]): Repair[] {
  let obstacle: Refusal | undefined;
  const repairs = attempts.flatMap((attempt) => {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      obstacle ??= error;
      return [];
    }
  });
  if (repairs.length === 0) throw obstacle ?? new Refusal('no-repair');
  return repairs;
}

/**
 * For a line that leaks in several places: the first way of each together, then the second, and so
 * on.
 */
export function together(lists: Repair[][]): Repair[] {
  if (lists.length === 0) throw new Refusal('no-repair');
  const length = Math.max(...lists.map((list) => list.length));
  return Array.from({ length }, (_, index) => {
    const parts = lists.map((list) => list[Math.min(index, list.length - 1)]);
    return {
      action: [...new Set(parts.map(({ action }) => action))].join(' and '),
      needsKit: parts.some(({ needsKit }) => needsKit),
      needsOwner: parts.some(({ needsOwner }) => needsOwner),
      edits: parts.flatMap(({ edits }) => edits),
      readers: parts.flatMap(({ readers }) => readers ?? []),
    };
  });
}
