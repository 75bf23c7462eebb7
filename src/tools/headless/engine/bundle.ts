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

function remembered<Value>(cache: Map<string, Value>, key: string, find: () => Value): Value {
  if (!cache.has(key)) cache.set(key, find());
  return cache.get(key) as Value;
}

/**
 * The files that are installed with an app. One bundle serves every launch, so each file is looked
 * for, read and compiled only once.
 */
export class Bundle {
  readonly manifest: Manifest;
  /** The bootstrap scripts, and then app.js. */
  readonly startScripts: string[];
  readonly files: string[];
  /** The ids that any launch found only under another case than they have. */
  readonly miscased = new Set<string>();
  private readonly presence = new Map<string, boolean>();
  private byLowerCase?: Map<string, string>;
  private readonly texts = new Map<string, string>();
  private readonly languages = new Map<string, Map<string, string>>();
  private readonly scripts = new Map<string, { code: string; script: vm.Script }>();

  /** Without `compiled`, it holds only the kit's runtime. */
  private constructor(readonly compiled?: CompiledApp) {
    for (const [name, code] of compiled ? [] : runtimeFiles(true))
      this.texts.set(`/node_modules/${KIT_NAME}/${name}`, code);
    const files = compiled ? listFiles(compiled.resourcesDir).map((name) => `/${name}`) : [];
    this.files = files;
    this.startScripts = [
      ...files.filter((file) => file.endsWith('.bootstrap.js')).sort(),
      ...files.filter((file) => file === '/app.js'),
    ];
    this.manifest = readManifest(compiled?.tiappFile, compiled?.projectDir);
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
    if (!this.compiled) return this.texts.has(file);
    return remembered(this.presence, file, () => {
      const location = this.locate(file) as string;
      return fs.existsSync(location) && fs.statSync(location).isFile();
    });
  }

  /** The file that a disk which ignores case would give. */
  ignoringCase(file: string): string | undefined {
    this.byLowerCase ??= new Map(this.files.map((each) => [each.toLowerCase(), each]));
    return this.byLowerCase.get(file.toLowerCase());
  }

  text(file: string): string {
    return remembered(this.texts, file, () => readText(this.locate(file) as string));
  }

  /** A script that gives a CommonJS module's function, with the file's own lines and columns. */
  script(file: string, code: string): vm.Script {
    return this.compile(file, code, () => {
      const wrapped = `${WRAPPER}${withoutShebang(code)}\n})`;
      return new vm.Script(wrapped, { filename: file, columnOffset: -WRAPPER.length });
    });
  }

  /** A script whose variables are global. None if the code only parses in a function. */
  globalScript(file: string, code: string): vm.Script | undefined {
    try {
      return this.compile(`global ${file}`, code, () => new vm.Script(code, { filename: file }));
    } catch {
      return undefined;
    }
  }

  strings(language: string): Map<string, string> {
    const file = this.compiled && path.join(this.compiled.i18nDir, language, 'strings.xml');
    return remembered(this.languages, language, () => readStrings(file));
  }

  /** The code of a file differs between launches that are traced and those that are not. */
  private compile(key: string, code: string, make: () => vm.Script): vm.Script {
    const known = this.scripts.get(key);
    if (known?.code === code) return known.script;
    const script = make();
    this.scripts.set(key, { code, script });
    return script;
  }
}
