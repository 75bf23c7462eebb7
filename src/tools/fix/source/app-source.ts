import fs from 'node:fs';
import path from 'node:path';
import { BuildError } from '../../build/build-error';
import { listFiles, relativePath } from '../../build/files';
import type { Project } from '../../build/project';
import { syntaxOptionsOf } from '../../build/syntax-options';
import { openText } from '../../build/text-file';
import { Script } from './script';

const COMPONENT =
  /^(?:widgets\/([^/]+)\/)?(controllers|views)\/(?:(?:ios|android)\/)?(.+)\.(?:js|ts|xml)$/;
const NOT_THE_APPS_CODE = /(^|\/)(node_modules|assets|ti-anneal)\/|\.(d\.ts|min\.js)$/;

/**
 * The source files of an app, read and parsed on demand. Files are named from the project's folder.
 */
export class AppSource {
  private readonly files: string[];
  private readonly texts = new Map<string, string>();
  private readonly scripts = new Map<string, Script>();
  private readonly legacyDecorators: boolean;

  constructor(readonly project: Project) {
    this.files = listFiles(project.sourceDir).map((name) =>
      relativePath(project.dir, path.join(project.sourceDir, name)),
    );
    this.legacyDecorators = syntaxOptionsOf(project.dir).legacyDecorators;
  }

  /** False only if tiapp.xml says so. */
  get mayBeAndroid(): boolean {
    return !/<target\s+device=["']android["']\s*>\s*false\s*</.test(this.text('tiapp.xml'));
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
  script(file: string): Script {
    const script =
      this.scripts.get(file) ??
      new Script(file, this.text(file), this.controllerOf(file), this.legacyDecorators);
    this.scripts.set(file, script);
    return script;
  }

  /** The app's own scripts whose text matches. */
  filesWith(pattern: RegExp): string[] {
    return this.files.filter(
      (file) =>
        /\.[jt]s$/.test(file) && !NOT_THE_APPS_CODE.test(file) && pattern.test(this.text(file)),
    );
  }

  /** The same, parsed. Scripts that do not parse are passed over: the build has not needed them. */
  scriptsWith(pattern: RegExp): Script[] {
    return this.filesWith(pattern).flatMap((file) => {
      try {
        return this.script(file);
      } catch (error) {
        if (error instanceof BuildError) return [];
        throw error;
      }
    });
  }

  /** The controller that a script or view belongs to, named as in reports. */
  controllerOf(file: string): string | undefined {
    const [, widget, , name] = this.partsOf(file);
    return widget ? `${widget}/${name}` : name;
  }

  /** The id of the widget that a script or view belongs to. */
  widgetOf(file: string): string | undefined {
    return this.partsOf(file)[1];
  }

  /** A controller's scripts or views: one, or one for each platform. */
  filesOf(controller: string, folder: 'controllers' | 'views'): string[] {
    return this.files.filter(
      (file) => this.partsOf(file)[2] === folder && this.controllerOf(file) === controller,
    );
  }

  /** The controller's scripts. For one that is only a view, the script that would go with it. */
  scriptsOf(controller: string): Script[] {
    const files = this.filesOf(controller, 'controllers');
    const missing = this.filesOf(controller, 'views').map((view) =>
      view.replace(/(^|\/)views\//, '$1controllers/').replace(/xml$/, 'js'),
    );
    return (files.length > 0 ? files : missing).map((file) => this.script(file));
  }

  private partsOf(file: string): (string | undefined)[] {
    const { dir, kind, sourceDir } = this.project;
    const inApp = sourceDir === dir ? file : file.slice(path.basename(sourceDir).length + 1);
    return (kind === 'alloy' && COMPONENT.exec(inApp)) || [];
  }
}
