import { posix } from 'node:path';
import type { Observer } from '../observer';
import type { DeviceOptions } from '../options';
import type { Callback } from '../types';
import type { Bundle } from './bundle';
import type { Realm } from './realm';
import { Resolver } from './resolver';
import type { Sdk } from './sdk';

interface LoaderHost {
  readonly bundle: Bundle;
  readonly sdk: Sdk;
  readonly options: DeviceOptions;
  readonly observer: Observer;
  readonly realm: Realm;
  readonly nodeModules: { has(id: string): boolean; get(id: string): unknown };
  standInModule(id: string): object;
}

interface Module {
  exports: unknown;
}

const BASE_CONTROLLER = '/alloy/controllers/BaseController.js';

/** Such as ti.map, but not helper.js. */
const NAMED_LIKE_A_NATIVE_MODULE = /^[\w-]+(\.(?!c?js$|json$)[\w-]+)+$/;

function announcingControllers(base: Callback, observer: Observer): Callback {
  return function (...args) {
    observer.controller?.(this as object);
    return Reflect.apply(base, this, args);
  };
}

/** Titanium's `require`. */
export class Loader {
  private readonly modules = new Map<string, Module>();
  private readonly resolved = new Map<string, string>();
  private readonly standIns = new Map<string, object>();

  constructor(private readonly device: LoaderHost) {}

  requireFrom(dir: string): (id: string) => unknown {
    return (id) => this.require(String(id), dir);
  }

  /** Ti.include: runs a script whose variables are global. */
  include(path: string): void {
    const { bundle, realm } = this.device;
    const asked = posix.resolve('/', path);
    const file = bundle.has(asked) ? asked : this.underAnotherCase(asked, '/');
    if (!file) throw realm.error(`Cannot include ${path}: there is no such file.`);
    const code = this.codeOf(file);
    const script = bundle.globalScript(file, code);
    if (script) realm.run(script);
    else this.load(file);
  }

  private require(id: string, dir: string): unknown {
    const { nodeModules, options, realm, sdk } = this.device;
    if (options.modules && Object.hasOwn(options.modules, id)) return options.modules[id];
    // Before the SDK had Node's modules, 'util' and 'events' were names for an app's own files.
    if (nodeModules.has(id) && !sdk.mayPredate(9)) return nodeModules.get(id);
    const key = `${dir}\n${id}`;
    let file = this.resolved.get(key) ?? this.resolve(id, dir);
    if (!file && nodeModules.has(id)) return nodeModules.get(id);
    if (!file && (this.isNative(id) || options.standIns?.includes(id))) return this.standIn(id);
    file ??= this.underAnotherCase(id, dir);
    if (!file) throw realm.error(`Requested module not found: ${id}`);
    this.resolved.set(key, file);
    return (this.modules.get(file) ?? this.load(file)).exports;
  }

  private standIn(id: string): object | undefined {
    if (!this.standIns.has(id)) this.standIns.set(id, this.device.standInModule(id));
    return this.standIns.get(id);
  }

  // With Hyperloop, any bare name may be a native class.
  private isNative(id: string): boolean {
    const { modules } = this.device.bundle.manifest;
    if (/^[./]/.test(id)) return false;
    if (modules.has(id) || modules.has('hyperloop')) return true;
    return id === 'facebook' || NAMED_LIKE_A_NATIVE_MODULE.test(id);
  }

  private resolve(id: string, dir: string): string | undefined {
    const { bundle } = this.device;
    return new Resolver(bundle, (path) => (bundle.has(path) ? path : undefined)).resolve(id, dir);
  }

  /** The iOS simulator finds such a file, since a Mac's disk ignores case. */
  private underAnotherCase(id: string, dir: string): string | undefined {
    const { bundle, options } = this.device;
    if (!options.ignoresCase) return undefined;
    const file = new Resolver(bundle, (path) => bundle.ignoringCase(path)).resolve(id, dir);
    if (file) bundle.miscased.add(id);
    return file;
  }

  private load(file: string): Module {
    const { bundle, observer, realm } = this.device;
    const properties = { id: file, filename: file, exports: realm.object() };
    const module = realm.object(properties) as unknown as Module;
    this.modules.set(file, module);
    try {
      if (file.endsWith('.json')) module.exports = realm.parse(bundle.text(file));
      else this.run(file, module);
    } catch (error) {
      this.modules.delete(file);
      throw error;
    }
    if (file === BASE_CONTROLLER && observer.controller)
      module.exports = announcingControllers(module.exports as Callback, observer);
    return module;
  }

  private codeOf(file: string): string {
    const source = this.device.bundle.text(file);
    return this.device.observer.transform?.(source, file) ?? source;
  }

  private run(file: string, module: Module): void {
    const { bundle, realm, sdk } = this.device;
    const code = this.codeOf(file);
    const dir = posix.dirname(file);
    const isGlobal = file === '/app.js' && sdk.hasGlobalAppScope;
    const globalScript = isGlobal ? bundle.globalScript(file, code) : undefined;
    if (globalScript) {
      const { exports } = module;
      Object.assign(realm.global, { exports, module, __filename: file, __dirname: dir });
      realm.run(globalScript);
      return;
    }
    const body = realm.run<Callback>(bundle.script(file, code));
    // The SDK's transpiler turns `this` outside any function into the global object.
    body.call(realm.global, module.exports, this.requireFrom(dir), module, file, dir);
  }
}
