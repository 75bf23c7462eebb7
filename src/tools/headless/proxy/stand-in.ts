// A stand-in takes the place of a native module, or of anything that an API which is not modelled
// returns. Each of its members is another stand-in, which can be called, constructed, added to a
// view or used as a blank value. It keeps listeners and properties, and no argument.
import { type Callback, isFunction } from '../types';
import type { UiHost } from '../ui/display';
import { View } from '../ui/view';
import { nativeOf } from './native';
import { numberFor } from './values';

/** Code looks for these to learn what kind of thing it has, so a stand-in must not claim them. */
const TELLTALES =
  /^(_.*|\$.*|then|toJSON|toArray|length|id|on|off|trigger|addListener|removeListener|dispose|disposed|abort|nodeType|asymmetricMatch)$/;

/** Such as `hasNext`, `moveToNext` and `fileExists`. The answer is no. */
const QUESTION = /^(is|has|can|moveTo)[A-Z]|^(exists|contains|includes)|Exists/;

/** Such as NORMAL_TYPE. Without an underscore it may be a class, as NSURL is. */
const CONSTANT = /^[A-Z][A-Z\d]*(_[A-Z\d]+)+$/;

/** A walk such as `view = view.superview` ends where the name has grown this long. */
const LONGEST_NAME = 1000;

export class StandIn extends View {
  static module(device: UiHost, id: string): object {
    device.journal.standIns.add(id);
    const module = StandIn.callable(device, id);
    module.isModule = true;
    // The constants of a Hyperloop class may be objects.
    module.hasConstants = id.includes('.') && !/(^|[./])[A-Z]\w*$/.test(id);
    // Otherwise `import * as` would copy its members, of which it has none yet.
    return Object.assign(module.proxy, { __esModule: true, default: module.proxy });
  }

  // A bound function can be called and constructed, and has no fixed property that a Proxy would
  // have to report.
  private static callable(device: UiHost, apiName: string): StandIn {
    const target = function () {}.bind(null);
    for (const name of ['length', 'name']) Reflect.deleteProperty(target, name);
    return new StandIn(device, apiName, device.realm.adoptFunction(target));
  }

  private readonly members = new Map<string, StandIn>();
  private isModule = false;
  private hasConstants = false;
  /** What a method gives may be a promise. */
  private isThenable = false;
  /** Whether the app has called it or read a member, and so takes it for more than a value. */
  private isUsedAsObject = false;

  override get isStandIn(): boolean {
    return true;
  }

  override get(target: object, name: string | symbol): unknown {
    if (name === Symbol.toPrimitive) return (hint: string) => (hint === 'number' ? 0 : '');
    if (name === Symbol.iterator) return () => [].values();
    if (typeof name === 'string') this.isUsedAsObject = true;
    return super.get(target, name);
  }

  override has(target: object, name: string | symbol): boolean {
    if (super.has(target, name)) return true;
    // A module has whatever it is asked for. A result must not pass for some kind of object.
    return this.isModule && typeof name === 'string' && !TELLTALES.test(name);
  }

  apply(target: object, receiver: unknown, args: unknown[]): unknown {
    const { apiName, device } = this;
    const [, owner, name = ''] = /^(.*)\.(\w+)$/.exec(apiName) ?? [];
    this.isUsedAsObject = true;
    if (/^create[A-Z]/.test(name))
      return device.create(`${owner}.${name.slice('create'.length)}`, args[0]).proxy;
    device.observer.nativeCall?.(apiName, args);
    // Hyperloop's ways to make a class.
    if (name === 'defineClass' || name === 'extend')
      return StandIn.callable(device, `${apiName}()`).proxy;
    return device.loopGuard.answer(apiName, () => this.answerTo(name, args));
  }

  construct(): object {
    this.isUsedAsObject = true;
    return this.device.create(`${this.apiName}()`).proxy;
  }

  override laidOut(): void {
    super.laidOut();
    // Apps wait for this before they use a map.
    if (this.apiName === 'ti.map.View') this.emit('complete');
  }

  override $toString(): string {
    return '';
  }

  protected override accessedBy(): undefined {
    return undefined;
  }

  protected override isBuiltIn(name: string): boolean {
    return super.isBuiltIn(name) || this.isConstant(name);
  }

  protected override unmodelled(name: string): unknown {
    const { apiName, device } = this;
    if (name === 'then' && this.isThenable)
      return (onResult: Callback) => device.realm.Promise.resolve(this.construct()).then(onResult);
    const emitterMethod = device.options.standInsEmit && this.emitterMethod(name);
    if (emitterMethod) return device.realm.adoptFunction(emitterMethod);
    if (TELLTALES.test(name)) return undefined;
    if (apiName.length > LONGEST_NAME) return null;
    if (this.isConstant(name)) return numberFor(name);
    const member = this.members.get(name) ?? StandIn.callable(device, `${apiName}.${name}`);
    this.members.set(name, member);
    if (member.isUsedAsObject) return member.proxy;
    return device.loopGuard.answer(member.apiName, () => member.proxy);
  }

  private emitterMethod(name: string): Callback | undefined {
    if (name === 'on' || name === 'addListener') return (...args) => this.listen(args[0], args[1]);
    if (name === 'off' || name === 'removeListener' || name === 'removeAllListeners')
      return (...args) => this.stopListening(args[0], args[1]);
    return undefined;
  }

  private listen(type: unknown, callback: unknown): object {
    if (isFunction(callback)) this.listeners.add(String(type), callback);
    return this.proxy;
  }

  /** Without a callback it ends all listeners of the type, and without a type all of them. */
  private stopListening(type: unknown, callback: unknown): object {
    const { listeners } = this;
    for (const each of typeof type === 'string' ? [type] : listeners.types) {
      if (isFunction(callback)) listeners.remove(each, callback);
      else listeners.clear(each);
    }
    return this.proxy;
  }

  private isConstant(name: string): boolean {
    return this.hasConstants && CONSTANT.test(name);
  }

  private answerTo(method: string, [argument]: unknown[]): unknown {
    if (QUESTION.test(method)) return false;
    // A stream has ended.
    if (method === 'readLine') return null;
    if (method === 'read' && nativeOf(argument)?.apiName === 'Ti.Buffer') return -1;
    if (`${this.apiName}()`.length > LONGEST_NAME) return null;
    const result = this.device.create<StandIn>(`${this.apiName}()`);
    result.isThenable = true;
    return result.proxy;
  }
}
