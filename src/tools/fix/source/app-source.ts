import { AppIndex } from '../../app-index/app-index';
import { childElements, parseXml, textOf } from '../../build/xml';
import { Script } from './script';

/** The index of an app, with scripts that repairs can add to. */
export class AppSource extends AppIndex<Script> {
  protected override readonly Script = Script;

  private readonly knownTypes = new Map<string, boolean>();

  /** False only if tiapp.xml says so. */
  get mayBeAndroid(): boolean {
    const [list] = childElements(parseXml(this.text('tiapp.xml')).root, 'deployment-targets');
    const android = childElements(list).find((each) => each.getAttribute('device') === 'android');
    return textOf(android) !== 'false';
  }

  get hasTabs(): boolean {
    return this.creates('TabGroup');
  }

  get hasDrawer(): boolean {
    return this.creates('DrawerLayout');
  }

  /** The script of the compiled app that a source file goes into, in lower case. */
  builtScriptOf(file: string): string {
    const controller = this.controllerOf(file);
    const widget = this.widgetOf(file);
    if (!controller) return this.modules.builtPathOf(file).slice(1).toLowerCase();
    const name = widget
      ? `widgets/${widget}/controllers${controller.slice(widget.length)}`
      : `controllers/${controller}`;
    return `alloy/${name}.js`.toLowerCase();
  }

  /** The controller's scripts. For one that is only a view, the script that would go with it. */
  scriptsOf(controller: string): Script[] {
    const files = this.filesOf(controller, 'controllers');
    const missing = this.filesOf(controller, 'views').map((view) =>
      view.replace(/(^|\/)views\//, '$1controllers/').replace(/xml$/, 'js'),
    );
    return (files.length > 0 ? files : missing).map((file) => this.script(file));
  }

  /** Whether the app makes views of a type, in markup or in a script. */
  private creates(type: string): boolean {
    const factory = `create${type}`;
    const isCreated =
      this.knownTypes.get(type) ??
      (this.views.some(({ elements }) => elements.some(({ tagName }) => tagName === type)) ||
        this.scriptsWith(factory).some((script) => script.named(factory).length > 0));
    this.knownTypes.set(type, isCreated);
    return isCreated;
  }
}
