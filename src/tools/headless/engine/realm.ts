import { types } from 'node:util';
import vm from 'node:vm';
import { isObject, type Table } from '../types';

type Global = Table &
  Pick<
    typeof globalThis,
    'Array' | 'Date' | 'Error' | 'Function' | 'JSON' | 'Math' | 'Object' | 'Promise' | 'TypeError'
  >;

// Made inside the context, so that `Date` stays one of the app's own functions.
const VIRTUAL_DATE = new vm.Script(`(now) => {
  const RealDate = Date;
  RealDate.now = now;
  Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    apply: () => new RealDate(now()).toString(),
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length ? args : [now()], newTarget),
  });
}`);

/** Proxies and binary data cross the bridge as they are. */
const isOpaque = (value: object): boolean =>
  types.isProxy(value) || ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);

/** The JavaScript context of one app, and the making of values that belong to it. */
export class Realm {
  readonly global = vm.createContext(vm.constants.DONT_CONTEXTIFY) as Global;
  // An app may replace these, with a polyfill for example.
  readonly Promise = this.global.Promise;
  private readonly Date: DateConstructor;
  private readonly functionPrototype = this.global.Function.prototype;

  constructor(now: () => number) {
    this.run<(now: () => number) => void>(VIRTUAL_DATE)(now);
    this.Date = this.global.Date;
    for (const name of ['WebAssembly', 'gc'])
      if (!Reflect.deleteProperty(this.global, name)) this.global[name] = undefined;
  }

  run<Result>(script: vm.Script): Result {
    return script.runInContext(this.global) as Result;
  }

  object(properties?: object): Table {
    return Object.assign(new this.global.Object() as Table, properties);
  }

  error(message: string): Error {
    return new this.global.Error(message);
  }

  typeError(message: string): Error {
    return new this.global.TypeError(message);
  }

  date(time: number): Date {
    return new this.Date(time);
  }

  /** Makes a function of the platform's code one of the app's. */
  adoptFunction<Adopted extends object>(adopted: Adopted): Adopted {
    return Object.setPrototypeOf(adopted, this.functionPrototype) as Adopted;
  }

  /** Makes an array or object of the platform's code one of the app's, for `instanceof` there. */
  adopt(value: unknown): unknown {
    if (!isObject(value) || isOpaque(value)) return value;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Array.prototype)
      return this.global.Array.from(value as unknown as unknown[], (item) => this.adopt(item));
    return prototype === Object.prototype ? this.object(value) : value;
  }

  /**
   * What is left of a value that went to native code and back: the data and the functions,
   * without identity or class.
   */
  copy<Value>(value: Value, copies?: Map<object, unknown>): Value {
    if (!isObject(value) || isOpaque(value)) return value;
    if (types.isDate(value)) return this.date(value.getTime()) as Value;
    if (copies?.has(value)) return copies.get(value) as Value;
    const copy = Array.isArray(value) ? new this.global.Array() : this.object();
    const known = (copies ?? new Map<object, unknown>()).set(value, copy);
    for (const key of Object.keys(value)) {
      Object.defineProperty(copy, key, {
        value: this.copy(value[key], known),
        writable: true,
        enumerable: true,
        configurable: true,
      });
    }
    return copy as Value;
  }

  parse(json: string): unknown {
    return this.global.JSON.parse(json);
  }
}
