// The controls of one screen that are waiting to be tried.
import type { Control } from '../use/control';
import { BACK, CLOSE, type Gesture, isDestructive, keyOfStep, type Step } from '../use/steps';
import type { Place } from './places';

export interface Candidate extends Pick<Control, 'isStaged' | 'beside' | 'owner' | 'hearers'> {
  /** The steps that brought it into sight. */
  before: Step[];
  step: Gesture;
  group: string;
  role: Control['role'];
  /** It is tried a second time, with the form filled in. */
  isWithForm: boolean;
}

/** How many steps within one screen may lead to a control. */
const DEEPEST = 6;
/** A list, or any group of equal controls, is left after this many dull ones. */
const MOST_DULL_ROWS = 12;

/** A dialog is answered while it is shown, and what undoes things or leaves comes last. */
function rankOf({ role, step, isWithForm, isStaged, beside }: Candidate): number {
  if (role === 'choice') return 0;
  if (step.key === CLOSE.key) return 9;
  if (isStaged) return 8;
  if (beside) return beside === 'outside' ? 6 : 7;
  if (step.key === BACK.key) return 5;
  if (isDestructive(step)) return 4;
  if (role === 'form' || isWithForm) return 3;
  return role === 'tab' ? 2 : 1;
}

function situationOf({ hearers, before, isWithForm }: Candidate): string {
  return [hearers, isWithForm, ...before.map(keyOfStep)].join('\n');
}

export class Candidates {
  private readonly ranks: Candidate[][] = [];
  private readonly known: Set<string>;
  private readonly skipped: Set<string>;
  /** For each group, how many of its controls in succession have shown nothing new. */
  private readonly dullRows = new Map<string, number>();

  /** The `hearers` that do not ask which view was tapped, with the steps before the tap. */
  private readonly indifferent = new Set<string>();

  constructor({ skip, avoid }: Place) {
    this.skipped = new Set(skip);
    this.known = new Set(avoid?.flatMap((key) => [key, `${key} with form`]));
  }

  get size(): number {
    return this.ranks.flat().filter((candidate) => !this.isDull(candidate)).length;
  }

  /** Returns whether any of the controls was of a new group. */
  add(controls: Control[], before: Step[], after?: Candidate): boolean {
    const isAfterForm = after?.role === 'form';
    const isAfterStaged = after?.isStaged;
    const { size } = this.dullRows;
    if (before.length >= DEEPEST) return false;
    for (const control of controls) {
      const { key, group, role, tab, isStaged, beside, owner, hearers } = control;
      const isWithForm = isAfterForm && !role && control.maySubmit === true && this.known.has(key);
      const name = isWithForm ? `${key} with form` : key;
      if (this.known.has(name) || this.skipped.has(group)) continue;
      this.known.add(name);
      if (!this.dullRows.has(group)) this.dullRows.set(group, 0);
      const step: Gesture = { kind: 'gesture', key, label: control.describe(), tab };
      if (role === 'choice') step.isChoice = true;
      const candidate = {
        before,
        step,
        group,
        role,
        isWithForm,
        isStaged: isStaged || isAfterStaged,
        beside,
        owner,
        hearers,
      };
      (this.ranks[rankOf(candidate)] ??= []).push(candidate);
    }
    return this.dullRows.size > size;
  }

  next(): Candidate | undefined {
    for (const rank of this.ranks.filter(Boolean)) {
      for (let candidate = rank.shift(); candidate; candidate = rank.shift()) {
        if (!this.isDull(candidate)) return candidate;
      }
    }
    return undefined;
  }

  private isDull(candidate: Candidate): boolean {
    const isRepeat = this.indifferent.has(situationOf(candidate));
    return isRepeat || (this.dullRows.get(candidate.group) ?? 0) >= MOST_DULL_ROWS;
  }

  /** Tells it that no listener asked which view was tapped. */
  noteIndifference(candidate: Candidate): void {
    if (candidate.hearers) this.indifferent.add(situationOf(candidate));
  }

  /** Tells it whether a control showed anything that those before it had not. */
  rate({ group }: Candidate, isNew: boolean): void {
    this.dullRows.set(group, isNew ? 0 : (this.dullRows.get(group) ?? 0) + 1);
  }
}
