import { classNameOf, describe } from '../checks/values';
import { errors } from './lazy';

export { classNameOf, describe };

export const MAX_NESTING = 100;

/** Bad input. The path is added while the error unwinds, so good input never pays for it. */
export class InputError extends TypeError {
  private path: string[] = [];

  constructor(
    private problem: string,
    private readonly inputs?: Set<unknown>,
  ) {
    super(problem);
  }

  /**
   * Notes that the problem lies at `step` (`.name`, `[index]` or nothing) of `holder`, which was
   * given `input` there. The same input twice on the way up shows that the data contains itself.
   */
  at(holder: object, step = '', input?: unknown): this {
    if (typeof input === 'object' && input && this.inputs) {
      if (this.inputs.has(input)) this.problem = CYCLIC;
      this.inputs.add(input);
    }
    const { path, message, stack } = this;
    if (step) path.unshift(step);
    const shownPath = path.slice(0, 8).join('') + (path.length > 8 ? '...' : '');
    this.message = `${classNameOf(holder)}${shownPath}: ${this.problem}`;
    this.stack = stack?.replace(message, () => this.message);
    return this;
  }
}

export const CYCLIC = 'the data is cyclic: it contains itself.';

export const wrongShape = (expected: string, value: unknown): InputError =>
  new InputError(`expected ${expected}, but got ${describe(value)}.`);

export const locate = (error: unknown, holder: object, step?: string, input?: unknown): unknown =>
  error instanceof InputError ? error.at(holder, step, input) : error;

let nesting = 0;

/** Runs one step down a tree of records, and stops a descent that does not end. */
export function descend<Target, A, B, Result>(
  step: (target: Target, a: A, b: B) => Result,
  target: Target,
  a: A,
  b: B,
): Result {
  if (nesting >= MAX_NESTING) throw errors().tooDeep([]);
  nesting++;
  try {
    return step(target, a, b);
  } finally {
    nesting--;
  }
}
