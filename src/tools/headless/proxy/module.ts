import type { Table } from '../types';
import { accessedProperty } from './accessors';
import type { Host } from './host';
import { Native } from './native';
import { NAMED_LIKE_A_CONSTANT, numberFor } from './values';

/** The catalog lacks what is undocumented, so a member with such a name is taken for a method. */
const NAMED_LIKE_A_METHOD =
  /^(get|set|has|request|open|show|hide|start|stop|fetch|register|unregister|cancel|clear|convert)[A-Z]/;

const ASKS_ABOUT_PERMISSION = /^has\w*Permissions?$/;
const ASKS_FOR_PERMISSION = /^request\w*(Permissions?|Authorization|Access)$/;

/** Ti, or a module below it. It lives as long as the app, and so do its listeners. */
export class Module<Device extends Host = Host> extends Native<Device> {
  /** Read-only state that changes on a phone, and that a test may therefore set. */
  protected readonly stateForTests: readonly string[] = [];
  private standIn?: Table;

  /** Modules keep their accessors in every SDK. */
  protected override accessedBy(method: string): string | undefined {
    return accessedProperty(this, method, true);
  }

  protected override isBuiltIn(name: string): boolean {
    if (super.isBuiltIn(name) || this.listed(name)) return true;
    const { catalog } = this.device;
    const apiName = `${this.apiName}.${name}`;
    return catalog.lists(apiName) && !catalog.belongsToOtherPlatform(apiName);
  }

  protected override isReadOnly(name: string): boolean {
    if (this.stateForTests.includes(name) && !this.device.isInApp) return false;
    return super.isReadOnly(name);
  }

  protected override unmodelled(name: string): unknown {
    const { apiName, device } = this;
    const member = device.catalog.membersOf(apiName)?.get(name);
    if (device.catalog.lists(`${apiName}.${name}`)) return this.submodule(name);
    if (member?.isAbsent) return this.accessedBy(name) && super.unmodelled(name);
    if (/^create[A-Z\d]/.test(name))
      return this.method(name, (properties) => this.make(name.slice('create'.length), properties));
    if (ASKS_ABOUT_PERMISSION.test(name)) return this.method(name, () => true);
    if (ASKS_FOR_PERMISSION.test(name))
      return this.method(name, (...args) => this.answer(args.at(-1), { success: true, code: 0 }));
    if (!member) return this.unlisted(name);
    const isUnknownValue = member.kind === 'property' && member.value === undefined;
    return isUnknownValue ? this.standInFor(name, member.type) : super.unmodelled(name);
  }

  /** Gives a result soon, to a callback and through a promise. */
  protected answer(callback: unknown, result: Table): Promise<unknown> {
    const { clock, realm } = this.device;
    return new realm.Promise((resolve) =>
      clock.schedule(() => {
        this.device.notify(callback, realm.copy(result));
        resolve(realm.copy(result));
      }),
    );
  }

  private unlisted(name: string): unknown {
    const { apiName, device } = this;
    const isListedModule = device.catalog.lists(apiName);
    if (NAMED_LIKE_A_CONSTANT.test(name)) return isListedModule ? undefined : numberFor(name);
    // Apps keep their own globals on Ti.App.
    if (/^([A-Z]|iOS$)/.test(name) && apiName !== 'Ti.App') return this.submodule(name);
    if (!isListedModule) {
      this.standIn ??= device.standInModule(apiName) as Table;
      return this.standIn[name];
    }
    if (this.accessedBy(name)) return super.unmodelled(name);
    if (!NAMED_LIKE_A_METHOD.test(name)) return undefined;
    return this.method(name, () => this.standInFor(name));
  }

  private submodule(name: string): object | undefined {
    const { catalog } = this.device;
    const apiName = `${this.apiName}.${name}`;
    if (catalog.belongsToOtherPlatform(apiName)) return undefined;
    if (!catalog.lists(apiName)) this.noteStandIn(name);
    return this.device.module(apiName).proxy;
  }

  private make(factoryName: string, properties: unknown): object {
    const name = factoryName.replace(/^(\dD)Matrix$/, 'Matrix$1');
    const apiName = `${this.apiName}.${name}`;
    if (!this.device.catalog.lists(apiName)) this.noteStandIn(name);
    return this.device.create(apiName, properties).proxy;
  }
}
