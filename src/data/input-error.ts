import { classNameOf, describe } from '../checks/values';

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

  /** Notes that the problem lies at `step` (`.name`, `[index]` or nothing) of `holder`, which was given `input` there. */
  at(holder: object, step = '', input?: unknown): this {
    if (typeof input === 'object' && input && this.inputs) {
      if (this.inputs.has(input)) this.problem = CYCLIC;
      this.inputs.add(input);
    }
    const { path, message } = this;
    if (step) path.unshift(step);
    this.message = `${classNameOf(holder)}${path.slice(0, 8).join('')}${path.length > 8 ? '...' : ''}: ${this.problem}`;
    this.stack = this.stack?.replace(message, () => this.message);
    return this;
  }
}

export const CYCLIC = 'the data is cyclic: it contains itself.';

export const wrongShape = (expected: string, value: unknown): InputError =>
  new InputError(`expected ${expected}, but got ${describe(value)}.`);

export function tooDeep(ancestors: unknown[]): InputError {
  const problem = `nested more than ${MAX_NESTING} levels deep. (A record that contains its own class needs type(T).value(null).)`;
  return new InputError(new Set(ancestors).size < ancestors.length ? CYCLIC : problem, new Set());
}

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
  if (nesting >= MAX_NESTING) throw tooDeep([]);
  nesting++;
  try {
    return step(target, a, b);
  } finally {
    nesting--;
  }
}
