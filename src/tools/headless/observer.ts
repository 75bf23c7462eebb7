import type { Ledger } from './holds/ledger';
import type { Table } from './types';

export type HoldKind =
  'listener' | 'timeout' | 'interval' | 'request' | 'window' | 'dialog' | 'animation' | 'receiver';

/**
 * How the leak finder watches an app. Every hook is called synchronously, and the device remembers
 * nothing for it.
 */
export interface Observer {
  /** The app's global object, before any script runs. */
  context?(global: Table): void;
  /**
   * A script before it is compiled. `file` is its path in the app, which is also its name in stack
   * traces.
   */
  transform?(code: string, file: string): string;
  /** A controller or widget, before its own code runs. */
  controller?(instance: object): void;
  /** A proxy that is not a module. */
  proxy?(proxy: object, apiName: string): void;
  /** A proxy is stored in a property of another proxy. */
  link?(proxy: object, name: string, value: object): void;
  /**
   * A function of a native module is called. Its stand-in keeps no argument, though the real one
   * may.
   */
  nativeCall?(name: string, args: readonly unknown[]): void;
  /** @internal The device records what native code would hold only with this hook or the option. */
  ledger?(ledger: Ledger): void;
  /** @internal An event from native code, before any listener has it. */
  event?(event: Table): void;
  /** The platform takes a strong reference, which passes through `record`. A listener has a `proxy`. */
  hold?(record: object, kind: HoldKind, description: string, proxy?: object): void;
}
