import assert from 'node:assert';
import buffer from 'node:buffer';
import events from 'node:events';
import { posix } from 'node:path';
import stream from 'node:stream';
import stringDecoder from 'node:string_decoder';
import util from 'node:util';
import type { Observer } from '../observer';
import { StandIn } from '../proxy/stand-in';
import type { Callback } from '../types';
import type { VirtualDevice } from '../virtual-device';

interface Module {
  exports: unknown;
}

/** Titanium has its own versions of these. The others that it has would reach the computer, and get a stand-in. */
const NODE_MODULES = new Map<string, unknown>(
  Object.entries({
    assert,
    buffer,
    events,
    path: posix,
    stream,
    string_decoder: stringDecoder,
    util,
  }),
);
const OTHER_BUILT_INS = ['fs', 'os', 'tty', 'facebook'];

const BASE_CONTROLLER = '/alloy/controllers/BaseController.js';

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

  constructor(private readonly device: VirtualDevice) {}

  requireFrom(dir: string): (id: string) => unknown {
    return (id) => this.require(String(id), dir);
  }

  private require(id: string, dir: string): unknown {
    const { modules = {} } = this.device.options;
    if (Object.hasOwn(modules, id)) return modules[id];
    if (NODE_MODULES.has(id)) return NODE_MODULES.get(id);
    const file = this.resolved.get(`${dir}\n${id}`) ?? this.resolve(id, dir);
    if (file) {
      this.resolved.set(`${dir}\n${id}`, file);
      return (this.modules.get(file) ?? this.load(file)).exports;
    }
    if (!this.isNative(id)) throw this.device.realm.error(`Requested module not found: ${id}`);
    if (!this.standIns.has(id)) this.standIns.set(id, StandIn.module(this.device, id));
    return this.standIns.get(id);
  }

  // Native modules are named like ti.map. With Hyperloop, any bare name may be a native class.
  private isNative(id: string): boolean {
    const { modules } = this.device.bundle.manifest;
    if (/^[./]/.test(id)) return false;
    return (
      modules.has(id) ||
      modules.has('hyperloop') ||
      OTHER_BUILT_INS.includes(id) ||
      /^[\w-]+(\.(?!c?js$|json$)[\w-]+)+$/.test(id)
    );
  }

  private resolve(id: string, dir: string): string | undefined {
    if (/^(\/|\.\.?(\/|$))/.test(id)) return this.asFileOrFolder(posix.resolve(dir, id));
    const root = posix.resolve('/', id);
    const asModule = id.includes('/')
      ? undefined
      : (this.firstOf(`${root}/${id}.js`) ?? this.asFolder(root));
    return asModule ?? this.inNodeModules(id, dir) ?? this.asFileOrFolder(root);
  }

  private inNodeModules(id: string, dir: string): string | undefined {
    return (
      this.asFileOrFolder(posix.join(dir, 'node_modules', id)) ??
      (dir === '/' ? undefined : this.inNodeModules(id, posix.dirname(dir)))
    );
  }

  private asFileOrFolder(path: string): string | undefined {
    return this.firstOf(path, `${path}.js`, `${path}.json`) ?? this.asFolder(path);
  }

  private asFolder(dir: string): string | undefined {
    const manifest = this.firstOf(posix.join(dir, 'package.json'));
    const { main } = manifest
      ? (JSON.parse(this.device.bundle.text(manifest)) as { main?: string })
      : ({} as { main?: string });
    const entry = posix.resolve(dir, main || '.');
    return (
      (entry === dir ? undefined : this.asFileOrFolder(entry)) ??
      this.firstOf(posix.join(dir, 'index.js'), posix.join(dir, 'index.json'))
    );
  }

  private firstOf(...files: string[]): string | undefined {
    return files.find((file) => this.device.bundle.has(file));
  }

  private load(file: string): Module {
    const { bundle, observer, realm } = this.device;
    const module = realm.object({
      id: file,
      filename: file,
      exports: realm.object(),
    }) as unknown as Module;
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

  private run(file: string, module: Module): void {
    const { bundle, observer, realm } = this.device;
    const source = bundle.text(file);
    const code = observer.transform?.(source, file) ?? source;
    const dir = posix.dirname(file);
    const isGlobal = file === '/app.js' && bundle.manifest.sdk.hasGlobalAppScope;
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
