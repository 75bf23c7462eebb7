import { posix } from 'node:path';
import type { Observer } from '../observer';
import type { DeviceOptions } from '../options';
import type { Callback } from '../types';
import type { Bundle } from './bundle';
import type { Realm } from './realm';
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

/** Titanium's `require`. Like the real one, it ignores `exports` in a package.json. */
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
    const file = posix.resolve('/', path);
    if (!bundle.has(file)) throw realm.error(`Cannot include ${path}: there is no such file.`);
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
    const file = this.resolved.get(`${dir}\n${id}`) ?? this.resolve(id, dir);
    if (file) {
      this.resolved.set(`${dir}\n${id}`, file);
      return (this.modules.get(file) ?? this.load(file)).exports;
    }
    if (nodeModules.has(id)) return nodeModules.get(id);
    if (!this.isNative(id) && !options.standIns?.includes(id))
      throw realm.error(`Requested module not found: ${id}`);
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
    if (/^(\/|\.\.?(\/|$))/.test(id)) return this.asFileOrFolder(posix.resolve(dir, id));
    const root = posix.resolve('/', id);
    return this.asModule(id) ?? this.inNodeModules(id, dir) ?? this.asFileOrFolder(root);
  }

  /** A CommonJS module of tiapp.xml is a folder with its id. */
  private asModule(id: string): string | undefined {
    if (id.includes('/')) return undefined;
    return this.firstOf(`/${id}/${id}.js`) ?? this.asFolder(`/${id}`);
  }

  private inNodeModules(id: string, dir: string): string | undefined {
    const found = this.asFileOrFolder(posix.join(dir, 'node_modules', id));
    if (found || dir === '/') return found;
    return this.inNodeModules(id, posix.dirname(dir));
  }

  private asFileOrFolder(path: string): string | undefined {
    return this.firstOf(path, `${path}.js`, `${path}.json`) ?? this.asFolder(path);
  }

  private asFolder(dir: string): string | undefined {
    const entry = posix.resolve(dir, this.mainOf(dir) || '.');
    const main = entry === dir ? undefined : this.asFileOrFolder(entry);
    return main ?? this.firstOf(posix.join(dir, 'index.js'), posix.join(dir, 'index.json'));
  }

  private mainOf(dir: string): string | undefined {
    const manifest = this.firstOf(posix.join(dir, 'package.json'));
    return manifest && (JSON.parse(this.device.bundle.text(manifest)) as { main?: string }).main;
  }

  private firstOf(...files: string[]): string | undefined {
    const { bundle, options } = this.device;
    const exact = files.find((file) => bundle.has(file));
    if (exact || !options.ignoresCase) return exact;
    return files.map((file) => bundle.ignoringCase(file)).find(Boolean);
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
