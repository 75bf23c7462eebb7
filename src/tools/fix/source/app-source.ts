import { AppIndex } from '../../app-index/app-index';
import { Script } from './script';

/** The index of an app, with scripts that repairs can add to. */
export class AppSource extends AppIndex<Script> {
  protected override readonly Script = Script;

  /** False only if tiapp.xml says so. */
  get mayBeAndroid(): boolean {
    return !/<target\s+device=["']android["']\s*>\s*false\s*</.test(this.text('tiapp.xml'));
  }

  /** The controller's scripts. For one that is only a view, the script that would go with it. */
  scriptsOf(controller: string): Script[] {
    const files = this.filesOf(controller, 'controllers');
    const missing = this.filesOf(controller, 'views').map((view) =>
      view.replace(/(^|\/)views\//, '$1controllers/').replace(/xml$/, 'js'),
    );
    return (files.length > 0 ? files : missing).map((file) => this.script(file));
  }
}
