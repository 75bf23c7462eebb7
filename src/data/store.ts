import { Record } from './record/record';
import type { OpenSpecs } from './types';

let globalStore: Store | undefined;

/** A record that `getStore()` and the `~` in a path stop at. */
export class Store<Specs = OpenSpecs> extends Record<Specs> {
  /** The store of objects that have none among their owners. */
  static get global(): Store {
    globalStore ??= new Store();
    return globalStore;
  }

  static set global(store: { getStore(): unknown }) {
    globalStore = store as Store;
  }

  override getStore(): Store {
    return this as unknown as Store;
  }
}
