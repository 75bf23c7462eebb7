// `$.dispose` and `$.destroy` are names that both the app and the kit use. The app may assign
// either one. What it reads back is a wrapper, which tells us that the function has been called,
// so that dispose does not call it a second time. A value that is no function, such as a view with
// that id, is read back as it is.
import { runCleanup } from '../core';
import type { Method, RawController } from './alloy-runtime';

const NOT_WRAPPED_YET = {};

/** `$.dispose`: the kit's, or the app's followed by the kit's. */
export class DisposeMember {
  private shown: unknown;
  /** The wrapper of the app's function, until it has been called. */
  private due: Method | undefined;

  constructor(
    private readonly controller: RawController,
    dispose: () => void,
    private readonly afterAppDispose: () => void,
  ) {
    this.shown = dispose;
  }

  read(): unknown {
    return this.shown;
  }

  write(value: unknown): void {
    this.shown = value;
    if (typeof value !== 'function') return;
    this.due = (...args) => {
      this.due = undefined;
      try {
        return value.apply(this.controller, args);
      } finally {
        this.afterAppDispose();
      }
    };
    this.shown = this.due;
  }

  callIfDue(): void {
    if (this.due) runCleanup(this.due);
  }
}

/** `$.destroy`. Every run of a constructor assigns one, over that of its base controller. */
export class DestroyMember {
  private shown: unknown = undefined;
  private latest: Method | undefined = undefined;
  /** Those that have not been called, oldest first. */
  private readonly due: Method[] = [];

  constructor(private readonly controller: RawController) {}

  // Most are never read, so the wrapper is made only now.
  read(): unknown {
    if (this.shown === NOT_WRAPPED_YET) this.shown = this.wrap(this.latest!);
    return this.shown;
  }

  /** Sets what the app reads, for a value that dispose need not call. */
  show(value: unknown): void {
    this.shown = value;
  }

  write(value: unknown): void {
    if (typeof value !== 'function') return this.show(value);
    this.shown = NOT_WRAPPED_YET;
    this.latest = value as Method;
    this.due.push(value as Method);
  }

  callAllDue(): void {
    const { due, controller } = this;
    while (due.length > 0) runCleanup(due.shift()!, controller);
  }

  private wrap(destroy: Method): Method {
    return (...args) => {
      const index = this.due.indexOf(destroy);
      if (index >= 0) this.due.splice(index, 1);
      return destroy.apply(this.controller, args);
    };
  }
}
