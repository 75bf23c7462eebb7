import type { Callback } from '../types';
import { View } from '../ui/view';
import type { VirtualDevice } from '../virtual-device';

/** Code looks for these to learn what kind of thing it has, so a stand-in must not claim them. */
const TELLTALES =
  /^(_.*|\$.*|then|toJSON|toArray|length|id|on|off|trigger|addListener|removeListener|dispose|disposed|abort|nodeType|asymmetricMatch)$/;

/** Takes the place of a native module, or of anything that an API which is not modelled returns. It keeps no argument. */
export class StandIn extends View {
  static module(device: VirtualDevice, id: string): object {
    device.journal.standIns.add(id);
    const module = StandIn.callable(device, id);
    // Otherwise `import * as` would copy its members, of which it has none yet.
    return Object.assign(module, { __esModule: true, default: module });
  }

  // A bound function can be called and constructed, and has no fixed property that a Proxy would have to report.
  private static callable(device: VirtualDevice, apiName: string): object {
    const target = function () {}.bind(null);
    for (const name of ['length', 'name']) Reflect.deleteProperty(target, name);
    return new StandIn(
      device,
      apiName,
      Object.setPrototypeOf(
        target,
        (device.realm.global.Function as FunctionConstructor).prototype,
      ),
    ).proxy;
  }

  private readonly members = new Map<string, object>();
  /** What a method gives may be a promise. */
  private isThenable = false;

  override get(target: object, name: string | symbol): unknown {
    if (name === Symbol.toPrimitive) return (hint: string) => (hint === 'number' ? 0 : '');
    return name === Symbol.iterator ? () => [].values() : super.get(target, name);
  }

  apply(target: object, receiver: unknown, args: unknown[]): unknown {
    const [, owner, name = ''] = /^(.*)\.(\w+)$/.exec(this.apiName) ?? [];
    if (/^create[A-Z]/.test(name))
      return this.device.create(`${owner}.${name.slice('create'.length)}`, args[0]).proxy;
    this.device.observer.nativeCall?.(this.apiName, args);
    // Hyperloop's ways to make a class.
    if (name === 'defineClass' || name === 'extend')
      return StandIn.callable(this.device, `${this.apiName}()`);
    // A loop such as `while (cursor.hasNext())` has to end.
    if (/^(is|has|can)[A-Z]/.test(name)) return false;
    return Object.assign(this.device.create(`${this.apiName}()`), { isThenable: true }).proxy;
  }

  construct(): object {
    return this.device.create(`${this.apiName}()`).proxy;
  }

  protected override unmodelled(name: string): unknown {
    if (name === 'then' && this.isThenable) {
      return (onResult: Callback) =>
        this.device.realm.Promise.resolve(this.construct()).then(onResult);
    }
    if (TELLTALES.test(name)) return undefined;
    if (!this.members.has(name))
      this.members.set(name, StandIn.callable(this.device, `${this.apiName}.${name}`));
    return this.members.get(name);
  }
}
