import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { DOMParser, type Element } from '@xmldom/xmldom';
import type { CompiledApp } from '../../build/compiled-app';
import { listFiles } from '../../build/files';
import { KIT_NAME } from '../../build/kit';
import { runtimeFiles } from '../../build/runtime';
import { readText } from '../../build/text-file';

/** What tiapp.xml says. */
export interface Manifest {
  /** `id`, `name`, `version` and the like. */
  info: Map<string, string>;
  properties: Map<string, unknown>;
  modules: Set<string>;
  /** Its SDK is older than 10, and so still has methods such as setText. */
  hasAccessors: boolean;
}

const WRAPPER = '(function (exports, require, module, __filename, __dirname) {';

function elementsOf(file: string | undefined): Element[] {
  if (!file || !fs.existsSync(file)) return [];
  const parser = new DOMParser({ onError: () => {} });
  try {
    return childrenOf(
      parser.parseFromString(readText(file).trimStart(), 'text/xml').documentElement,
    );
  } catch (error) {
    throw new Error(
      `${path.basename(path.dirname(file))}/${path.basename(file)} is not valid XML: ${(error as Error).message}`,
    );
  }
}

const childrenOf = (parent?: Element | null): Element[] =>
  Array.from(parent?.childNodes ?? []).filter(
    (node): node is Element => node.nodeType === node.ELEMENT_NODE,
  );

const textOf = (element: Element): string => element.textContent?.trim() ?? '';

const byName = <Value>(
  elements: Element[],
  tag: string,
  read: (element: Element) => Value,
): Map<string, Value> =>
  new Map(
    elements
      .filter(({ tagName }) => tagName === tag)
      .map((element) => [element.getAttribute('name') ?? '', read(element)]),
  );

function propertyOf(element: Element): unknown {
  const type = element.getAttribute('type');
  return type === 'bool'
    ? textOf(element) === 'true'
    : type === 'int' || type === 'double'
      ? Number(textOf(element))
      : textOf(element);
}

/** The files that are installed with an app. One bundle serves every launch, so each script is compiled once. */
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
    const elements = elementsOf(compiled?.tiappFile);
    const info = new Map(elements.map((element) => [element.tagName, textOf(element)]));
    this.manifest = {
      info,
      hasAccessors: parseInt(info.get('sdk-version') ?? '', 10) < 10,
      properties: byName(elements, 'property', propertyOf),
      modules: new Set(
        childrenOf(elements.find(({ tagName }) => tagName === 'modules')).map(textOf),
      ),
    };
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
    const known = this.scripts.get(file);
    if (known?.code === code) return known.script;
    const script = new vm.Script(`${WRAPPER}${code.replace(/^#!/, '//')}\n})`, {
      filename: file,
      columnOffset: -WRAPPER.length,
    });
    this.scripts.set(file, { code, script });
    return script;
  }

  strings(language: string): Map<string, string> {
    return byName(
      elementsOf(this.compiled && path.join(this.compiled.i18nDir, language, 'strings.xml')),
      'string',
      textOf,
    );
  }
}
