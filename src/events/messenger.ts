import { defineWith, ensureDefined } from '../mixins/define';
import { addMethods, type Class } from '../mixins/recipe';
import { EVENTS_ACCESSOR } from './backbone-interop';
import { Events } from './events';
import type { Hub } from './hub';
import type { Subscription } from './subscription';
import type { Events as EventMethods } from './types';

let lastCid = 0;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Messenger<Map = object> extends EventMethods<Map> {}

/** A base class with the event methods. `Map` lists the arguments of its known events. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-unused-vars
export class Messenger<Map = object> {
  /** @internal */ _hub: Hub | null = null;
  /** @internal */ _listening: Subscription | null = null;
  /** @internal */ _cid: string | null = null;
  /** @internal The class that was defined last on this prototype chain. */
  declare _definedFor: unknown;

  constructor(...args: unknown[]) {
    if (this._definedFor !== this.constructor) ensureDefined(this.constructor as Class);
    // Most classes have none, and spreading is slow without a JIT.
    if (this.initialize !== noInitialize) this.initialize(...args);
  }

  /** Adds members to the class and completes it. */
  static define<C extends Class>(this: C, members?: object, statics?: object): C {
    return defineWith.call(this, members, statics) as C;
  }

  /** @internal */
  static _onDefine(): void {
    Object.defineProperty(this.prototype, '_definedFor', { value: this, configurable: true });
  }

  /** Unique among all messengers. */
  get cid(): string {
    this._cid ??= `c${++lastCid}`;
    return this._cid;
  }

  /** Runs at the end of construction, with the constructor's arguments. */
  initialize(...args: unknown[]): void;
  initialize(): void {}

  /** Ends every subscription, to this object and by it. */
  dispose(): void {
    this.stopListening();
    this.off();
  }
}

const noInitialize = Messenger.prototype.initialize;

addMethods(Messenger, Events);
Messenger._onDefine();
Object.defineProperty(Messenger.prototype, '_events', EVENTS_ACCESSOR);
