// What the app sees of a Ti object is a JavaScript Proxy, and a Native is its handler. Reading a
// name gives the first of these that has it:
//
// 1. What the app has stored there.
// 2. What a subclass models, as a member whose name starts with `$`: `$text` is the proxy's `text`.
// 3. What the catalog lists: a constant, a default, or a method that gives a blank value.
import { types } from 'node:util';
import { type Callback, isFunction, isObject, type Table } from '../types';
import { accessedProperty } from './accessors';
import type { Member } from './catalog';
import { type Listeners, listenersFor } from './events';
import type { Host } from './host';
import { blankOf, BLANKS, valueOf } from './values';

const NATIVE = Symbol('native');

/** Android's other names for the methods of events, and two that only it has. */
const EMITTER_METHODS = new Map([
  ['on', 'addEventListener'],
  ['addListener', 'addEventListener'],
  ['removeListener', 'removeEventListener'],
  ['emit', 'fireEvent'],
  ['once', 'once'],
  ['removeAllListeners', 'removeAllListeners'],
]);

export function nativeOf(value: unknown): Native | undefined {
  return types.isProxy(value) ? (value as { [NATIVE]?: Native })[NATIVE] : undefined;
}

export const isStandIn = (value: unknown): boolean => nativeOf(value)?.isStandIn === true;

export const proxiesOf = (natives: readonly Native[]): object[] =>
  natives.map((native) => native.proxy);

/** The native side of a Ti proxy. */
export class Native<Device extends Host = Host> {
  readonly proxy: object;
  /** The properties that are only stored. */
  readonly stored: Table;
  /** A child does not keep its parent alive on either platform. */
  private parentRef?: WeakRef<Native>;
  private madeListeners?: Listeners;
  private methods?: Map<string, Callback>;

  constructor(
    readonly device: Device,
    readonly apiName: string,
    target: object = device.realm.object(),
  ) {
    this.stored = Object.assign(target, { apiName });
    this.proxy = new Proxy(target, this);
  }

  get parent(): Native | undefined {
    return this.parentRef?.deref();
  }

  set parent(parent: Native | undefined) {
    this.parentRef = parent && new WeakRef(parent);
  }

  get bubbleTarget(): Native | undefined {
    return this.stored.bubbleParent === false ? undefined : this.parent;
  }

  get listeners(): Listeners {
    this.madeListeners ??= listenersFor(this);
    return this.madeListeners;
  }

  get isStandIn(): boolean {
    return false;
  }

  /** Whether native code holds a function that is stored in one of its properties. */
  protected get protectsFunctions(): boolean {
    return this.device.traits.protectsStoredFunctions && !this.isStandIn;
  }

  /** The proxies that are shown as part of this one. */
  parts(): Native[] {
    return [];
  }

  /** Fires an event from native code. */
  emit(type: string, payload?: Table, bubbles = false): void {
    const fields = { source: this.proxy, ...payload, type, bubbles, cancelBubble: false };
    const event = this.device.realm.object(fields);
    this.device.observer.event?.(event);
    this.listeners.deliver(type, event);
  }

  /** Fires it once the app's current code has returned. */
  emitSoon(type: string, payload?: Table): void {
    this.device.clock.schedule(() => this.emit(type, payload));
  }

  // The Proxy's traps

  get(target: object, name: string | symbol): unknown {
    if (typeof name === 'symbol') return name === NATIVE ? this : Reflect.get(target, name);
    if (Object.hasOwn(target, name)) return this.crossBridge(this.stored[name]);
    if (!this.isModelled(name))
      return name in target ? Reflect.get(target, name, this.proxy) : this.unmodelled(name);
    const member = this.modelled(name);
    const isMethod = isFunction(member) && !types.isProxy(member);
    return isMethod ? this.method(name, member) : this.device.realm.adopt(member);
  }

  set(target: object, name: string | symbol, value: unknown): boolean {
    if (typeof name === 'symbol') return Reflect.set(target, name, value);
    this.device.journal.countCall(this.apiName, `${name}=`);
    this.assign(name, value);
    return true;
  }

  has(target: object, name: string | symbol): boolean {
    if (name in target) return true;
    if (typeof name === 'symbol') return false;
    return this.isBuiltIn(name) || Boolean(this.listed(name) ?? this.accessedBy(name));
  }

  getOwnPropertyDescriptor(target: object, name: string | symbol): PropertyDescriptor | undefined {
    const own = Reflect.getOwnPropertyDescriptor(target, name);
    if (own || typeof name === 'symbol' || !this.isBuiltIn(name)) return own;
    if (!Object.isExtensible(target)) return undefined;
    return { get: () => this.get(target, name), configurable: true, enumerable: false };
  }

  // Writing

  /** A write after the proxy was made. What is read-only ignores it. */
  assign(name: string, value: unknown): void {
    if (!this.isReadOnly(name)) this.write(name, value);
  }

  write(name: string, value: unknown): void {
    if (name === 'apiName') return;
    if (this.isModelled(name)) {
      if (!isFunction(this.modelled(name))) return void Reflect.set(this, `$${name}`, value);
      if (!this.device.traits.letsMethodsBeReplaced) return;
    }
    if (nativeOf(value)) this.device.observer.link?.(this.proxy, name, value as object);
    if (this.protectsFunctions)
      this.device.holds?.functions.noteWrite(this, name, nativeOf(value) ? undefined : value);
    Object.defineProperty(this.stored, name, {
      value: name === 'bubbleParent' ? Boolean(value) : this.crossBridge(value),
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }

  /** Takes the properties that the proxy is made with. Many cannot be changed afterwards. */
  initialize(properties: unknown): void {
    if (!isObject(properties)) return;
    for (const name of Object.keys(properties)) this.write(name, properties[name]);
  }

  // What every proxy has

  $applyProperties(properties: unknown): void {
    if (!isObject(properties)) return;
    for (const name of Object.keys(properties)) this.assign(name, properties[name]);
  }

  $addEventListener(type: unknown, callback: unknown): void {
    if (!isFunction(callback))
      this.fail(`addEventListener('${String(type)}') needs a function, not ${typeof callback}`);
    this.listeners.add(String(type), callback);
  }

  $removeEventListener(type: unknown, callback: unknown): void {
    this.listeners.remove(String(type), callback);
  }

  $fireEvent(type: unknown, payload?: unknown): void {
    this.listeners.fire(String(type), payload);
  }

  $once(type: string, callback: Callback): void {
    const once = (event: unknown): void => {
      this.listeners.remove(type, once);
      callback.call(this.proxy, event);
    };
    this.listeners.add(type, once);
  }

  $removeAllListeners(type: unknown): void {
    this.listeners.clear(String(type));
  }

  /** Throws in the app. */
  fail(message: string): never {
    throw this.device.realm.error(`${this.apiName}: ${message}.`);
  }

  warn(message: string): void {
    this.device.journal.log('warn', `${this.apiName}: ${message}.`);
  }

  // What no class models

  /** The catalog's entry, if this platform and SDK have the member. */
  protected listed(name: string): Member | undefined {
    const member = this.device.catalog.membersOf(this.apiName)?.get(name);
    return member?.isAbsent ? undefined : member;
  }

  protected unmodelled(name: string): unknown {
    const property = this.accessedBy(name);
    if (property) return this.accessor(name, property);
    const member = this.listed(name);
    if (!member) return undefined;
    if (member.kind === 'method') return this.method(name, () => this.resultOf(name, member));
    if (member.kind === 'constant' || member.value !== undefined)
      return valueOf(this.device, name, member);
    if (!member.isReadOnly) return undefined;
    return member.type === 'array' ? this.device.realm.adopt([]) : BLANKS.get(member.type);
  }

  /** The property that a method such as `getText` is for, if there is such a method. */
  protected accessedBy(method: string): string | undefined {
    return accessedProperty(this, method, this.device.sdk.hasAccessors);
  }

  /** Whether the platform supplies the member, whatever the app has stored. */
  protected isBuiltIn(name: string): boolean {
    return this.isModelled(name) || this.listed(name)?.isReadOnly === true;
  }

  protected isReadOnly(name: string): boolean {
    if (!this.listed(name)?.isReadOnly) return false;
    // A class that models the property with a getter or setter decides for itself.
    return !this.isModelled(name) || Object.hasOwn(this, `$${name}`);
  }

  /** Notes that the app used a member that is not modelled. */
  protected noteStandIn(name: string): void {
    this.device.journal.standIns.add(`${this.apiName}.${name}`);
  }

  /** Notes it, and gives a harmless value of its type. */
  protected standInFor(name: string, type = 'any'): unknown {
    const { device } = this;
    const fullName = `${this.apiName}.${name}`;
    this.noteStandIn(name);
    if (type === 'void') return undefined;
    return device.loopGuard.answer(fullName, () => blankOf(device, fullName, type));
  }

  /** The function that the app gets for a method. It is the same one each time. */
  protected method(name: string, body: Callback): Callback {
    this.methods ??= new Map();
    const known = this.methods.get(name);
    if (known) return known;
    const method: Callback = (...args) => {
      this.device.journal.countCall(this.apiName, name);
      return this.device.realm.adopt(body.apply(this, args));
    };
    this.methods.set(name, this.device.realm.adoptFunction(method));
    return method;
  }

  private resultOf(name: string, method: Member): unknown {
    if (method.value === undefined) return this.standInFor(name, method.type);
    return valueOf(this.device, name, method);
  }

  private accessor(name: string, property: string): Callback {
    if (name.startsWith('get')) return this.method(name, () => this.get(this.stored, property));
    return this.method(name, (value) => this.assign(property, value));
  }

  protected isModelled(name: string): boolean {
    return EMITTER_METHODS.has(name) ? this.device.traits.hasEmitterMethods : `$${name}` in this;
  }

  private modelled(name: string): unknown {
    return (this as unknown as Table)[`$${EMITTER_METHODS.get(name) ?? name}`];
  }

  private crossBridge(value: unknown): unknown {
    return this.device.traits.copiesAssignedObjects ? this.device.realm.copy(value) : value;
  }
}
