import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import type { CompiledApp } from '../../build/compiled-app';
import { listFiles } from '../../build/files';
import { KIT_NAME } from '../../build/kit';
import { runtimeFiles } from '../../build/runtime';
import { readText } from '../../build/text-file';
import { type Manifest, readManifest, readStrings } from './manifest';

const WRAPPER = '(function (exports, require, module, __filename, __dirname) {';

const withoutShebang = (code: string): string => code.replace(/^#!/, '//');

/**
 * The files that are installed with an app. One bundle serves every launch, so each script is
 * compiled once.
 */
export class Bundle {
  readonly manifest: Manifest;
  /** The bootstrap scripts, and then app.js. */
  readonly startScripts: string[];
  private readonly scripts = new Map<string, { code: string; script: vm.Script }>();
  private readonly runtime?: Map<string, string>;

  /** Without `compiled`, it holds only the kit's runtime. */
  private constructor(readonly compiled?: CompiledApp) {
    if (!compiled)
      this.runtime = new Map(
        [...runtimeFiles(true)].map(([name, code]) => [`/node_modules/${KIT_NAME}/${name}`, code]),
      );
    const files = compiled ? listFiles(compiled.resourcesDir).map((name) => `/${name}`) : [];
    this.startScripts = [
      ...files.filter((file) => file.endsWith('.bootstrap.js')).sort(),
      ...files.filter((file) => file === '/app.js'),
    ];
    this.manifest = readManifest(compiled?.tiappFile);
  }

  private static readonly known = new WeakMap<object, Bundle>();

  static of(compiled?: CompiledApp): Bundle {
    const bundle = Bundle.known.get(compiled ?? Bundle) ?? new Bundle(compiled);
    Bundle.known.set(compiled ?? Bundle, bundle);
    return bundle;
  }

  /** Where a path in the app, such as '/images/logo.png', is on disk. */
  locate(file: string): string | undefined {
    return this.compiled && path.join(this.compiled.resourcesDir, path.posix.resolve('/', file));
  }

  has(file: string): boolean {
    if (this.runtime) return this.runtime.has(file);
    const location = this.locate(file) as string;
    return fs.existsSync(location) && fs.statSync(location).isFile();
  }

  text(file: string): string {
    return this.runtime?.get(file) ?? readText(this.locate(file) as string);
  }

  /** A script that gives a CommonJS module's function, with the file's own lines and columns. */
  script(file: string, code: string): vm.Script {
    return this.compile(file, `${WRAPPER}${withoutShebang(code)}\n})`, -WRAPPER.length);
  }

  /** A script whose variables are global. None if the code only parses in a function. */
  globalScript(file: string, code: string): vm.Script | undefined {
    try {
      return this.compile(file, code, 0);
    } catch {
      return undefined;
    }
  }

  strings(language: string): Map<string, string> {
    return readStrings(this.compiled && path.join(this.compiled.i18nDir, language, 'strings.xml'));
  }

  private compile(file: string, code: string, columnOffset: number): vm.Script {
    const known = this.scripts.get(file);
    if (known?.code === code) return known.script;
    const script = new vm.Script(code, { filename: file, columnOffset });
    this.scripts.set(file, { code, script });
    return script;
  }
}
