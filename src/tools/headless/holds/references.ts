// Whether one of the app's objects refers to another. Properties are read as they are, without
// running a getter, and V8's inspector tells which variables a function has captured.
//
// It sees nothing behind a WeakMap, a pending promise or a JavaScript Proxy.
import { type Runtime, Session } from 'node:inspector';
import { types } from 'node:util';
import vm from 'node:vm';
import type { Realm } from '../engine/realm';
import { type Native, nativeOf, proxiesOf } from '../proxy/native';
import { isFunction, isObject, type Table } from '../types';

export interface ReferencesHost {
  readonly realm: Realm;
}

/** Carries values between this code and the inspector, which knows objects only by id. */
interface Box {
  value?: unknown;
}

const BOX_KEY = 'ti-anneal.references';
/** From the global object to a method such as `Alloy.Backbone.Events.on`. */
const DEPTH_OF_LIBRARIES = 5;
const BOUND_PARTS = ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'];

const isReference = (value: unknown): value is object => isObject(value) || isFunction(value);

// These two use loops: V8 holds a closure, and what it has captured, while it optimizes the closure.
function ownValuesOf(object: object): unknown[] {
  if (types.isProxy(object) || ArrayBuffer.isView(object)) return [];
  const values: unknown[] = [];
  for (const key of Reflect.ownKeys(object)) {
    const { value, get, set } = Reflect.getOwnPropertyDescriptor(object, key) ?? {};
    values.push(value, get, set);
  }
  if (types.isMap(object)) return [...values, ...[...Map.prototype.entries.call(object)].flat()];
  return types.isSet(object) ? [...values, ...Set.prototype.values.call(object)] : values;
}

function valuesInProxy(native: Native): unknown[] {
  const values = [...ownValuesOf(native.stored), ...proxiesOf(native.parts())];
  for (const type of native.listeners.types)
    for (const { callback } of native.listeners.of(type)) values.push(callback);
  return values;
}

/** One look at the app's objects, during which they must not change. */
export class References {
  private readonly session = new Session();
  private readonly box: Box = {};
  private readonly boxId: string;
  private readonly edges = new Map<object, object[]>();

  constructor(private readonly device: ReferencesHost) {
    this.session.connect();
    const mainGlobal = vm.runInThisContext('globalThis') as Record<symbol, unknown>;
    mainGlobal[Symbol.for(BOX_KEY)] = this.box;
    const expression = `globalThis[Symbol.for('${BOX_KEY}')]`;
    this.boxId = this.ask<Runtime.EvaluateReturnType>('evaluate', { expression }).result.objectId!;
    delete mainGlobal[Symbol.for(BOX_KEY)];
    this.skipWhatLivesForever();
  }

  leadFrom(start: object, goal: object): boolean {
    // A Set also visits what is added to it meanwhile, so this goes breadth first.
    const reached = new Set([start]);
    for (const object of reached) {
      for (const next of this.edgesOf(object)) reached.add(next);
      if (reached.has(goal)) return true;
    }
    return false;
  }

  /** The inspector holds what it has shown until it is disconnected. */
  close(): void {
    this.session.disconnect();
    this.box.value = undefined;
    this.edges.clear();
  }

  /** What a global leads to is never freed, so no hold matters there. */
  private skipWhatLivesForever(): void {
    let level: object[] = [this.device.realm.global];
    for (let depth = 0; depth < DEPTH_OF_LIBRARIES; depth++) {
      for (const object of level) this.edges.set(object, []);
      const next = new Set(level.flatMap(ownValuesOf).filter(isReference));
      level = [...next].filter((object) => !this.edges.has(object));
    }
  }

  private edgesOf(object: object): object[] {
    const edges = this.edges.get(object) ?? this.valuesIn(object).filter(isReference);
    this.edges.set(object, edges);
    return edges;
  }

  private valuesIn(object: object): unknown[] {
    if (types.isProxy(object)) {
      const native = nativeOf(object);
      return native?.device.realm === this.device.realm ? valuesInProxy(native) : [];
    }
    const values = [Object.getPrototypeOf(object), ...ownValuesOf(object)];
    return isFunction(object) ? [...values, ...this.capturedBy(object)] : values;
  }

  private capturedBy(callback: object): unknown[] {
    this.box.value = callback;
    const { objectId } = this.callOnBox('function () { return this.value; }');
    const { internalProperties = [] } = this.ask<Runtime.GetPropertiesReturnType>('getProperties', {
      objectId,
      ownProperties: true,
    });
    return internalProperties.flatMap(({ name, value }) => {
      if (!value?.objectId) return [];
      if (BOUND_PARTS.includes(name)) return [this.valueOf(value.objectId)];
      return name === '[[Scopes]]' ? this.variablesIn(this.valueOf(value.objectId)) : [];
    });
  }

  /** The last scope is the global object. A function of the model itself has another one. */
  private variablesIn(list: unknown): unknown[] {
    const scopes = Array.from(list as ArrayLike<{ object: Table }>, ({ object }) => object);
    return scopes.pop()?.globalThis === this.device.realm.global.globalThis
      ? scopes.flatMap(ownValuesOf)
      : [];
  }

  private valueOf(objectId: string): unknown {
    this.callOnBox('function (value) { this.value = value; }', [{ objectId }]);
    return this.box.value;
  }

  private callOnBox(functionDeclaration: string, args: object[] = []): Runtime.RemoteObject {
    const call = { objectId: this.boxId, functionDeclaration, arguments: args };
    return this.ask<Runtime.CallFunctionOnReturnType>('callFunctionOn', call).result;
  }

  /** Within one thread, the inspector answers at once. */
  private ask<Answer>(method: string, parameters: object): Answer {
    let outcome: [Error | null, unknown?] = [new Error(`The inspector did not answer ${method}.`)];
    this.session.post(`Runtime.${method}`, parameters, (...given) => (outcome = given));
    if (outcome[0]) throw outcome[0];
    return outcome[1] as Answer;
  }
}
