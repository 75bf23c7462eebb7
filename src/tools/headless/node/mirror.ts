// Node's own modules do the work of Titanium's versions of them, but the app must not get them as
// they are. Their arrays and errors would fail `instanceof`, their rejected promises would end the
// process, and what one app hung on them would outlive it. So each app gets twins: every function
// and prototype is copied into its context, and calls the original.
import { types } from 'node:util';
import vm from 'node:vm';
import type { Realm } from '../engine/realm';
import { type Callback, isFunction, isObject, type Table } from '../types';

const BUILT_IN_CLASSES = [
  'Object',
  'Function',
  'Array',
  'Error',
  'TypeError',
  'RangeError',
  'SyntaxError',
  'Uint8Array',
  'Date',
  'Map',
  'Set',
  'RegExp',
];

// Under jest, this code and Node's modules are in different contexts.
const OUTER_GLOBALS = [globalThis, vm.runInThisContext('globalThis')] as Table[];

/** A function has these by itself. */
const FUNCTION_KEYS = new Set<string | symbol>(['arguments', 'caller', 'prototype']);

function isFromOutside(value: object): boolean {
  return OUTER_GLOBALS.some((global) => value instanceof (global.Object as ObjectConstructor));
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(Object.getPrototypeOf(value)) === null;
}

export class Mirror {
  private readonly twins = new Map<unknown, unknown>();
  private readonly substitutes = new Map<unknown, Callback>();

  constructor(private readonly realm: Realm) {
    for (const global of OUTER_GLOBALS) {
      for (const name of BUILT_IN_CLASSES) {
        const outer = global[name] as Callback;
        const inner = realm.global[name] as Callback;
        this.twins.set(outer, inner).set(outer.prototype, inner.prototype);
      }
    }
  }

  /** The twin of `original` will call `substitute`, where Titanium differs from Node. */
  substitute(original: unknown, substitute: (...args: never[]) => unknown): void {
    this.substitutes.set(original, substitute as Callback);
  }

  /** The app's copy of a module, class or function. */
  twinOf<Original>(original: Original): Original {
    if (this.twins.has(original)) return this.twins.get(original) as Original;
    if (isFunction(original)) return this.copyFunction(original) as Original;
    if (!isObject(original) || !isFromOutside(original)) return original;
    if (Array.isArray(original)) return this.adopt(original) as Original;
    const twin = Object.create(this.twinOf(Object.getPrototypeOf(original))) as object;
    this.twins.set(original, twin);
    return this.copyMembers(original, twin) as Original;
  }

  /** Makes what an original returned or threw a value of the app. */
  adopt(value: unknown): unknown {
    if (!isObject(value) || types.isProxy(value) || !isFromOutside(value)) return value;
    const { realm } = this;
    if (Array.isArray(value)) return realm.global.Array.from(value, (item) => this.adopt(item));
    if (types.isPromise(value)) return this.adoptPromise(value);
    if (isPlain(value)) {
      const entries = Object.entries(value).map(([key, member]) => [key, this.adopt(member)]);
      return realm.object(Object.fromEntries(entries));
    }
    const prototype = this.twinOf(Object.getPrototypeOf(value) as object);
    return Object.setPrototypeOf(this.withOwnBytes(value), prototype);
  }

  /** Node cuts small buffers from a pool that the whole process shares. */
  private withOwnBytes(value: object): object {
    if (!types.isUint8Array(value) || !isFromOutside(value.buffer)) return value;
    return new (this.realm.global.Uint8Array as Uint8ArrayConstructor)(value);
  }

  private adoptPromise(promise: Promise<unknown>): Promise<unknown> {
    return new this.realm.Promise((resolve, reject) => {
      promise.then(
        (result) => resolve(this.adopt(result)),
        (error) => reject(this.adopt(error)),
      );
    });
  }

  private copyFunction(original: Callback): Callback {
    const body = this.substitutes.get(original) ?? original;
    const adopt = (value: unknown): unknown => this.adopt(value);
    function twin(this: unknown, ...args: unknown[]): unknown {
      try {
        if (new.target) return adopt(Reflect.construct(body, args, new.target));
        return adopt(Reflect.apply(body, this, args));
      } catch (error) {
        throw adopt(error);
      }
    }
    this.twins.set(original, twin);
    const base: unknown = Object.getPrototypeOf(original);
    if (isFunction(base)) Object.setPrototypeOf(twin, this.twinOf(base));
    else this.realm.adoptFunction(twin);
    if (original.prototype) twin.prototype = this.twinOf(original.prototype as object);
    return this.copyMembers(original, twin);
  }

  private copyMembers<Twin extends object>(original: object, twin: Twin): Twin {
    const isPrototype = Object.hasOwn(original, 'constructor');
    for (const key of Reflect.ownKeys(original)) {
      if (isFunction(original) && FUNCTION_KEYS.has(key)) continue;
      const descriptor = Reflect.getOwnPropertyDescriptor(original, key) as PropertyDescriptor;
      // A prototype's accessors are about the instance. A module's would set Node's own state.
      if (descriptor.get && isPrototype) {
        Object.defineProperty(twin, key, descriptor);
        continue;
      }
      const value = this.twinOf(Reflect.get(original, key) as unknown);
      const { enumerable } = descriptor;
      Object.defineProperty(twin, key, { value, enumerable, writable: true, configurable: true });
    }
    return twin;
  }
}
