import { NEWEST_SDK } from '../../build/sdk-support';

/**
 * The SDK that an app was written for, and what depends on it. Many projects keep tiapp.xml out of
 * git, so the version may be unknown. Such an app may use whatever any SDK had.
 */
export class Sdk {
  static readonly CURRENT = NEWEST_SDK;

  /** Such as 9.3. Undefined if tiapp.xml names no version. */
  private readonly release?: number;

  constructor(version = '') {
    const [, major, minor = '0'] = /^(\d+)(?:\.(\d))?/.exec(version) ?? [];
    if (major) this.release = Number(`${major}.${minor}`);
  }

  /** Whether the app may use what was taken out in `release`. */
  mayPredate(release: number): boolean {
    return this.release === undefined || this.predates(release);
  }

  /** Whether tiapp.xml names an SDK older than `release`. */
  predates(release: number): boolean {
    return this.release !== undefined && this.release < release;
  }

  /** Methods such as `setText`. */
  get hasAccessors(): boolean {
    return this.mayPredate(10);
  }

  /** The top-level variables of app.js, and so those of alloy.js, are global. */
  get hasGlobalAppScope(): boolean {
    return this.mayPredate(9);
  }
}
