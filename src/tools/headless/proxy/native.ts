import { types } from 'node:util';
import { type Callback, isFunction, isObject, type Table } from '../types';
import type { VirtualDevice } from '../virtual-device';
import { type Member, membersOf } from './catalog';
import {
  AndroidListeners,
  IosAppListeners,
  IosModuleListeners,
  IosProxyListeners,
  type Listeners,
} from './events';

const NATIVE = Symbol('native');

const ANDROID_ONLY = new Set([
  'on',
  'once',
  'emit',
  'addListener',
  'removeListener',
  'removeAllListeners',
  'activity',
]);

const IOS_LISTENERS = new Map<string, new (owner: Native) => Listeners>([
  ['Ti.App', IosAppListeners],
  ['Ti.Gesture', IosModuleListeners],
]);

export function nativeOf(value: unknown): Native | undefined {
  return types.isProxy(value) ? (value as { [NATIVE]?: Native })[NATIVE] : undefined;
}

export const proxiesOf = (natives: readonly Native[]): object[] =>
  natives.map((native) => native.proxy);

/** What an API that is not modelled gives, by its type. Anything else is a stand-in. */
const BLANKS = new Map<string, unknown>([
  ['void', undefined],
  ['boolean', false],
  ['number', 0],
  ['string', ''],
]);

/**
 * The native side of a Ti proxy, and the handler of the JavaScript Proxy that the app sees.
 * A member whose name starts with `$` is the proxy's method or property of that name.
 */
export class Native {
  readonly proxy: object;
  /** The properties that are only stored. */
  readonly stored: Table;
  /** A child does not keep its parent alive on either platform. */
  private parentRef?: WeakRef<Native>;
  private madeListeners?: Listeners;
  private methods?: Map<string, Callback>;

  constructor(
    readonly device: VirtualDevice,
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
    return (this.madeListeners ??= new (
      this.device.isAndroid
        ? AndroidListeners
        : (IOS_LISTENERS.get(this.apiName) ?? IosProxyListeners)
    )(this));
  }

  /** The proxies that are shown as part of this one. */
  parts(): Native[] {
    return [];
  }

  /** Fires an event from native code. */
  emit(type: string, payload?: Table, bubbles = false): void {
    const event = this.device.realm.object({
      source: this.proxy,
      ...payload,
      type,
      bubbles,
      cancelBubble: false,
    });
    this.listeners.deliver(type, event);
  }

  get(target: object, name: string | symbol): unknown {
    if (typeof name === 'symbol') return name === NATIVE ? this : Reflect.get(target, name);
    if (Object.hasOwn(target, name)) return this.crossBridge(this.stored[name]);
    if (!this.isModelled(name)) return name in target ? this.stored[name] : this.unmodelled(name);
    const member = (this as unknown as Table)[`$${name}`];
    return isFunction(member) && !types.isProxy(member)
      ? this.method(name, member)
      : this.device.realm.adopt(member);
  }

  set(target: object, name: string | symbol, value: unknown): boolean {
    if (typeof name === 'symbol') return Reflect.set(target, name, value);
    this.device.journal.countCall(this.apiName, `${name}=`);
    this.write(name, value);
    return true;
  }

  has(target: object, name: string | symbol): boolean {
    return (
      name in target ||
      (typeof name === 'string' && (this.isModelled(name) || this.listed(name) !== undefined))
    );
  }

  write(name: string, value: unknown): void {
    if (name === 'apiName') return;
    if (this.isModelled(name)) {
      const isMethod = isFunction((this as unknown as Table)[`$${name}`]);
      if (!isMethod) return void Reflect.set(this, `$${name}`, value);
      // On iOS a native method wins over one that the app assigns.
      if (!this.device.isAndroid) return;
    }
    if (nativeOf(value)) this.device.observer.link?.(this.proxy, name, value as object);
    Object.defineProperty(this.stored, name, {
      value: this.crossBridge(value),
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }

  $applyProperties(properties: unknown): void {
    if (isObject(properties))
      for (const name of Object.keys(properties)) this.write(name, properties[name]);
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

  $on = this.$addEventListener;
  $addListener = this.$addEventListener;
  $removeListener = this.$removeEventListener;
  $emit = this.$fireEvent;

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

  protected listed(name: string): Member | undefined {
    return membersOf(this.apiName)?.get(name);
  }

  protected unmodelled(name: string): unknown {
    const member = this.listed(name);
    if (!member?.isMethod) return undefined;
    if (!member.accesses) return this.method(name, () => this.standInFor(name, member.type));
    return member.takesOptions || this.device.bundle.manifest.sdk.hasAccessors
      ? this.accessor(name, member.accesses)
      : undefined;
  }

  /** A method such as getText or setText. */
  protected accessor(name: string, property: string): Callback {
    return this.method(name, (value) =>
      name.startsWith('get') ? this.get(this.stored, property) : this.write(property, value),
    );
  }

  /** Notes that the app used a member that is not modelled, and gives a harmless value of its type. */
  protected standInFor(name: string, type = 'any'): unknown {
    this.device.journal.standIns.add(`${this.apiName}.${name}`);
    if (BLANKS.has(type)) return BLANKS.get(type);
    return type.endsWith('[]')
      ? this.device.realm.adopt([])
      : this.device.create(`${this.apiName}.${name}()`).proxy;
  }

  protected method(name: string, body: Callback): Callback {
    const known = (this.methods ??= new Map()).get(name);
    if (known) return known;
    const method: Callback = (...args) => {
      this.device.journal.countCall(this.apiName, name);
      return this.device.realm.adopt(body.apply(this, args));
    };
    this.methods.set(name, method);
    return method;
  }

  private isModelled(name: string): boolean {
    return `$${name}` in this && (this.device.isAndroid || !ANDROID_ONLY.has(name));
  }

  private crossBridge(value: unknown): unknown {
    return this.device.isAndroid ? value : this.device.realm.copy(value);
  }
}
