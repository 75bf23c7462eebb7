import fs from 'node:fs';
import path from 'node:path';
import type { NodePath } from '@babel/core';
import type { Binding } from '@babel/traverse';
import { BuildError } from '../build/build-error';
import { listFiles, relativePath } from '../build/files';
import type { Project } from '../build/project';
import { syntaxOptionsOf } from '../build/syntax-options';
import { openText } from '../build/text-file';
import { AccessResolver, nameOfAccess } from './access';
import { Modules } from './modules';
import type { CallPath } from './nodes';
import { Script } from './script';
import { View } from './view';

const COMPONENT =
  /^(?:widgets\/([^/]+)\/)?(controllers|views)\/(?:(?:ios|android)\/)?(.+)\.(?:js|ts|xml)$/;
const IN_A_WIDGET = /^widgets\/([^/]+)\//;
const SCRIPT = /\.(c?js|ts)$/;
const NOT_THE_APPS_CODE = /(^|\/)(node_modules|ti-anneal)\/|\.(d\.ts|min\.js)$/;
const ASSET = /(^|\/)assets\//;

/**
 * The source files of an app, for every platform. Each is read and parsed when it is first asked
 * for. Files are named from the project's folder, as in reports: 'app/controllers/index.js'.
 */
export class AppIndex<Parsed extends Script = Script> {
  /** Every file below app/ or Resources/. */
  readonly files: string[];
  readonly modules: Modules;
  readonly accesses: AccessResolver;
  /** A subclass may parse scripts into a class of its own. */
  protected readonly Script = Script as new (
    ...args: ConstructorParameters<typeof Script>
  ) => Parsed;
  /** For each file, its path below app/ or Resources/. */
  private readonly pathsInApp = new Map<string, string>();
  private readonly texts = new Map<string, string>();
  private readonly parsedScripts = new Map<string, Parsed | BuildError>();
  private readonly parsedViews = new Map<string, View>();
  private readonly legacyDecorators: boolean;
  private ownScriptFiles?: string[];

  constructor(readonly project: Project) {
    for (const name of listFiles(project.sourceDir))
      this.pathsInApp.set(relativePath(project.dir, path.join(project.sourceDir, name)), name);
    this.files = [...this.pathsInApp.keys()];
    this.legacyDecorators = syntaxOptionsOf(project.dir).legacyDecorators;
    const modules = (this.modules = new Modules(this.pathsInApp, project.kind));
    this.accesses = new AccessResolver({
      moduleFor: (id, from) => modules.resolve(id, from).map((f) => modules.builtPathOf(f))[0],
      builtPathOf: (file) => modules.builtPathOf(file),
      widgetOf: (file) => this.widgetOf(file),
      globalBinding: (name) => this.globalBinding(name),
    });
  }

  /**
   * The app's own scripts: no packages, minified files or type declarations. A script among the
   * assets belongs to a web view, unless the app requires it.
   */
  get scriptFiles(): string[] {
    if (this.ownScriptFiles) return this.ownScriptFiles;
    const all = this.files.filter((file) => SCRIPT.test(file) && !NOT_THE_APPS_CODE.test(file));
    const sources = all.filter((file) => !ASSET.test(file));
    const assets = all.filter((file) => ASSET.test(file) && this.isRequired(file, sources));
    return (this.ownScriptFiles = [...sources, ...assets]);
  }

  /** Empty for a file that does not exist. */
  text(file: string): string {
    if (!this.texts.has(file)) {
      const absolute = path.join(this.project.dir, file);
      this.texts.set(file, fs.existsSync(absolute) ? openText(absolute).text : '');
    }
    return this.texts.get(file)!;
  }

  /** Throws a BuildError if it does not parse. */
  script(file: string): Parsed {
    const script = this.parsed(file);
    if (script instanceof BuildError) throw script;
    return script;
  }

  /** Nothing if it does not parse. */
  scriptIfParsed(file: string): Parsed | undefined {
    const script = this.parsed(file);
    return script instanceof BuildError ? undefined : script;
  }

  /** The app's own scripts whose text has a word or matches a pattern. */
  filesWith(sign: string | RegExp): string[] {
    const matches = (text: string): boolean =>
      typeof sign === 'string' ? text.includes(sign) : sign.test(text);
    return this.scriptFiles.filter((file) => matches(this.text(file)));
  }

  /**
   * The same, parsed. The sign only spares the other scripts a parse: the tree has the answer.
   * Scripts that do not parse are passed over, since the build has not needed them.
   */
  scriptsWith(sign: string | RegExp): Parsed[] {
    return this.filesWith(sign).flatMap((file) => this.scriptIfParsed(file) ?? []);
  }

  /** All of the app's own scripts that parse. */
  get scripts(): Parsed[] {
    return this.scriptsWith('');
  }

  view(file: string): View {
    const view =
      this.parsedViews.get(file) ??
      new View(file, this.text(file), this.controllerOf(file) ?? '', this.widgetOf(file));
    this.parsedViews.set(file, view);
    return view;
  }

  get views(): View[] {
    const isView = (file: string): boolean =>
      file.endsWith('.xml') && this.partsOf(file)[2] === 'views';
    return this.files.filter(isView).map((file) => this.view(file));
  }

  /** The names of all controllers. A widget's is named after it: 'com.example.clock/widget'. */
  get controllers(): string[] {
    return [...new Set(this.files.flatMap((file) => this.controllerOf(file) ?? []))];
  }

  /** The controller that a script or view belongs to. */
  controllerOf(file: string): string | undefined {
    const [, widget, , name] = this.partsOf(file);
    return widget ? `${widget}/${name}` : name;
  }

  /** The id of the widget that a file belongs to. */
  widgetOf(file: string): string | undefined {
    return IN_A_WIDGET.exec(this.pathInAlloyApp(file))?.[1];
  }

  /** A controller's scripts or views: one, or one for each platform. */
  filesOf(controller: string, folder: 'controllers' | 'views'): string[] {
    const name = path.posix.basename(controller);
    return this.files.filter(
      (file) =>
        file.includes(name) &&
        this.partsOf(file)[2] === folder &&
        this.controllerOf(file) === controller,
    );
  }

  /** The scripts that a controller has, and that parse. */
  parsedScriptsOf(controller: string): Parsed[] {
    return this.filesOf(controller, 'controllers').flatMap(
      (file) => this.scriptIfParsed(file) ?? [],
    );
  }

  /** One name for all the ways to spell a place, such as 'Alloy.Globals.user'. See access.ts. */
  nameOf(expression: NodePath): string | undefined {
    const access = this.accesses.accessOf(expression);
    return access && nameOfAccess(access);
  }

  /** The declaration of a global at the top level of alloy.js or app.js, if it has one. */
  globalBinding(name: string): Binding | undefined {
    const [main] = this.modules.resolve('/app.js', '');
    if (!main || !this.text(main).includes(name)) return undefined;
    return this.scriptIfParsed(main)?.paths[0].scope.getOwnBinding(name);
  }

  private isRequired(file: string, users: string[]): boolean {
    const loadsIt = (call: CallPath, user: string): boolean => {
      const id = this.accesses.idRequiredBy(call);
      return id !== undefined && this.modules.resolve(id, user).includes(file);
    };
    return users
      .filter((user) => this.text(user).includes(path.parse(file).name))
      .some((user) => this.scriptIfParsed(user)?.calls.some((call) => loadsIt(call, user)));
  }

  private parsed(file: string): Parsed | BuildError {
    if (!this.parsedScripts.has(file)) this.parsedScripts.set(file, this.parse(file));
    return this.parsedScripts.get(file)!;
  }

  private parse(file: string): Parsed | BuildError {
    const text = this.text(file);
    try {
      return new this.Script(file, text, this.controllerOf(file), this.legacyDecorators);
    } catch (error) {
      if (error instanceof BuildError) return error;
      // Babel's scope analysis refuses a few things that its parser takes.
      return new BuildError(`${file}: ${(error as Error).message}`);
    }
  }

  /** Also for a file that does not exist yet. Empty in a classic app. */
  private pathInAlloyApp(file: string): string {
    const { dir, kind, sourceDir } = this.project;
    if (kind !== 'alloy') return '';
    return sourceDir === dir ? file : file.slice(path.basename(sourceDir).length + 1);
  }

  private partsOf(file: string): (string | undefined)[] {
    return COMPONENT.exec(this.pathInAlloyApp(file)) ?? [];
  }
}
