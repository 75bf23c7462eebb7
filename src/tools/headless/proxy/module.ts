import { isObject, type Table } from '../types';
import type { VirtualDevice } from '../virtual-device';
import { membersOf } from './catalog';
import { Native } from './native';
import { StandIn } from './stand-in';

/** A module's member that the types do not list is taken for a newer method if it is named like one. */
const NAMED_LIKE_A_METHOD =
  /^(get|set|has|request|open|show|hide|start|stop|fetch|register|unregister|cancel|clear|convert)[A-Z]/;

const PLATFORM_OF_MODULE = new Map([
  ['Android', 'android'],
  ['iOS', 'ios'],
  ['iPad', 'ios'],
  ['iPhone', 'ios'],
]);

/** A constant's value is the same in every run, and differs from its neighbours'. */
const hashOf = (name: string): number =>
  [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1000003, 7);

/** Ti, or a module below it. It lives as long as the app, and so do its listeners. */
export class Module extends Native {
  private standIn?: object;

  constructor(device: VirtualDevice, apiName: string) {
    super(device, apiName);
    const replacements = device.options.modules?.[apiName];
    if (isObject(replacements)) Object.assign(this.stored, replacements);
  }

  protected override unmodelled(name: string): unknown {
    const { apiName } = this;
    const member = this.listed(name);
    const isModule = membersOf(`${apiName}.${name}`) !== undefined;
    if (!isModule && /^[A-Z][A-Z\d_]+$/.test(name))
      return member?.type === 'string' ? name : hashOf(name);
    if (isModule || PLATFORM_OF_MODULE.has(name) || (/^[A-Z]/.test(name) && apiName !== 'Ti.App'))
      return this.submodule(name);
    if (/^create[A-Z\d]/.test(name))
      return this.method(name, (properties) => this.make(name.slice('create'.length), properties));
    if (/^has\w*Permissions?$/.test(name)) return this.method(name, () => true);
    if (/^request\w*Permissions?$/.test(name))
      return this.method(name, (...args) => this.answer(args.at(-1), { success: true, code: 0 }));
    if (!membersOf(apiName))
      return ((this.standIn ??= StandIn.module(this.device, apiName)) as Table)[name];
    if (member?.accesses) return this.accessor(name, member.accesses);
    if (member?.isMethod || NAMED_LIKE_A_METHOD.test(name))
      return this.method(name, () => this.standInFor(name, member?.type));
    return member && member.type !== 'never' ? this.standInFor(name, member.type) : undefined;
  }

  /** Gives a result soon, to a callback and through a promise. */
  protected answer(callback: unknown, result: Record<string, unknown>): Promise<unknown> {
    const { clock, realm } = this.device;
    return new realm.Promise((resolve) =>
      clock.schedule(() => {
        this.device.notify(callback, result);
        resolve(realm.object(result));
      }),
    );
  }

  private submodule(name: string): object | undefined {
    const { device } = this;
    const apiName = `${this.apiName}.${name}`;
    if ((PLATFORM_OF_MODULE.get(name) ?? device.platform) !== device.platform) return undefined;
    if (!membersOf(apiName)) device.journal.standIns.add(apiName);
    return device.module(apiName).proxy;
  }

  private make(name: string, properties: unknown): object {
    const apiName = `${this.apiName}.${name.replace(/^(\dD)Matrix$/, 'Matrix$1')}`;
    if (!membersOf(apiName)) this.device.journal.standIns.add(apiName);
    return this.device.create(apiName, properties).proxy;
  }
}
