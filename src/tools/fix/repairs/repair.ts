// What the planners of repairs have in common.
import type { NodePath } from '@babel/core';
import type { SourcePosition } from '../../build/positions';
import type { Leak } from '../../leaks/report';
import type { Facts } from '../proof/protocol';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import type { Splice } from '../source/splices';

/** How code learns that its screen has closed. */
export type Lifetime = (
  | {
      /** The kit disposes this controller: usually `$`. */
      controller: string;
      window?: undefined;
      created?: undefined;
    }
  | {
      /** An expression for the window whose `close` event tells. */
      window: string;
      controller?: undefined;
      /** The statement that creates the window, if it is a script's. */
      created?: NodePath;
      /** The app opens it again, so a `close` handler that is added each time must run once. */
      isReopened?: boolean;
      /** It may be missing, like a parameter that some callers leave out. */
      isOptional?: boolean;
    }
) & {
  /** The function or program whose variables last as long as the screen. */
  home: NodePath;
  /** Edits elsewhere, which make others own this controller, or pass this window. */
  owners: Splice[];
};

/**
 * Statements to run when a screen has closed. Those that are added close together share a handler.
 */
export interface CleanUp {
  slot: Slot;
  lifetime: Lifetime;
  lines: string[];
}

export type Edit = Splice | CleanUp;

/** One way to end a cause. */
export interface Repair {
  /** What it does, such as 'removes the listener'. */
  action: string;
  needsKit: boolean;
  edits: Edit[];
}

/** What is known when repairs are planned. */
export interface Situation {
  app: AppSource;
  facts: Facts;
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

/** Gives the ways to end a leak, best first, or throws `Unrepairable`. */
export type Planner = (leak: Leak, situation: Situation) => Repair[];

/** Why a cause is left for a person. */
export class Unrepairable extends Error {
  /** `advice` takes the place of the report's own. */
  constructor(
    reason: string,
    readonly advice?: string,
  ) {
    super(reason);
  }
}

export function repairWith(lifetime: Lifetime, action: string, edits: Edit[]): Repair {
  return {
    action,
    needsKit: lifetime.controller !== undefined,
    edits: [...edits, ...lifetime.owners],
  };
}

export function slotAround(script: Script, expression: NodePath): Slot {
  const slot = Slot.around(script, expression);
  if (slot) return slot;
  throw new Unrepairable('It is part of a larger expression, beside which no clean-up can stand.');
}

/** The repairs that can be made. If there are none, it throws the reason for the first. */
export function possible(attempts: (() => Repair | Repair[])[]): Repair[] {
  let obstacle: Unrepairable | undefined;
  const repairs = attempts.flatMap((attempt) => {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Unrepairable)) throw error;
      obstacle ??= error;
      return [];
    }
  });
  if (repairs.length === 0) throw obstacle ?? new Unrepairable('No repair fits this line.');
  return repairs;
}

/**
 * For a line that leaks in several places: the first way of each together, then the second, and so
 * on.
 */
export function together(lists: Repair[][]): Repair[] {
  if (lists.length === 0) throw new Unrepairable('No repair fits this line.');
  const length = Math.max(...lists.map((list) => list.length));
  return Array.from({ length }, (_, index) => {
    const parts = lists.map((list) => list[Math.min(index, list.length - 1)]);
    return {
      action: [...new Set(parts.map(({ action }) => action))].join(' and '),
      needsKit: parts.some(({ needsKit }) => needsKit),
      edits: parts.flatMap(({ edits }) => edits),
    };
  });
}
