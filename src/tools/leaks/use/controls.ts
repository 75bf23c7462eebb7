// Lists everything that a user could do to the app as it stands.
import { setValue } from '../../driver/gestures';
import { nativeOf } from '../../headless/proxy/native';
import type { TextInput } from '../../headless/ui/controls';
import type { Dialog } from '../../headless/ui/dialog';
import { Tab } from '../../headless/ui/navigation';
import { lengthOf } from '../../headless/ui/view';
import { SplitWindow, type Window } from '../../headless/ui/window';
import type { VirtualDevice } from '../../headless/virtual-device';
import { appControls } from './app-controls';
import { type Control, listensTo, quote } from './control';
import { textFor } from './form-values';
import { frontPathOf } from './front';
import { moduleEvents } from './module-events';
import { frontPageIn, viewsBeneath } from './pages';
import type { Session } from './session';
import { ViewControls } from './view-controls';

const FORM_KEY = 'form';

function choicesOf(dialog: Dialog): Control[] {
  if (!listensTo(dialog, 'click')) return [];
  const name = `${dialog.apiName} ${dialog.buttons.join().replace(/\d+/g, '').slice(0, 80)}`;
  return dialog.buttons.map((title, index) => ({
    key: `choice ${name} ${index}`,
    group: `choice ${name}`,
    role: 'choice',
    describe: () => `choose ${quote(title)}`,
    use: () => dialog.choose(index),
  }));
}

function formOf(fields: TextInput[]): Control[] {
  if (fields.length === 0) return [];
  const use = (): void => {
    for (const field of fields) setValue(field, textFor(field));
  };
  return [
    { key: FORM_KEY, group: FORM_KEY, role: 'form', describe: () => 'fill in the form', use },
  ];
}

/** Such as a side menu, or the clear sheet beside it that catches a tap. */
function coversAPart({ stored }: Window): boolean {
  return (
    stored.visible !== false &&
    ['left', 'right', 'width'].some((side) => lengthOf(stored[side]) > 0)
  );
}

/**
 * The front window, its containers, and the side windows of a drawer or split view. If the front
 * window leaves room, then other windows that cover only a part are in sight too.
 */
function windowsInSight({ display }: VirtualDevice): Window[] {
  const path = frontPathOf(display);
  const sides = path
    .filter((window) => window instanceof SplitWindow)
    .flatMap((host) => display.windowsIn(host));
  const sidePaths = sides.flatMap((window) => [window, window.frontPart() ?? window]);
  const beside =
    path.length > 0 && coversAPart(path[0]) ? display.windowsIn().filter(coversAPart) : [];
  return [...new Set([...path.reverse(), ...sidePaths, ...beside])];
}

export function controlsOfWindows({ app, names, start }: Session): Control[] {
  const windows = windowsInSight(app.device);
  const page = frontPageIn(windows[0], names);
  const views = new ViewControls(
    names,
    start.appEvents?.onOthers,
    page && { root: page.root, beneath: viewsBeneath(page, names) },
  );
  for (const window of windows) views.collect(window, { prefix: names.of(window).screen });
  const controls = [...views.controls, ...formOf(views.emptyFields)];

  const activeTab = windows.map(({ visit }) => visit?.host).find((host) => host instanceof Tab);
  const tab = activeTab && views.tabKeys.get(activeTab);
  for (const control of controls) control.tab = tab;
  // The other tabs are tried from the first window of a tab, and not again from each one above it.
  const hasTabs = !windows.some((window) => window.isPushed);
  return controls.filter(({ key, role }) => role !== 'tab' || (hasTabs && key !== tab));
}

/** While a dialog is shown, these are all that a user can reach. */
export function dialogControls({ app, names, callbacks }: Session): Control[] {
  const dialog = app.device.display.dialogs.at(-1)?.dialog;
  if (!dialog) return callbacks.controls;
  const views = new ViewControls(names);
  for (const content of [dialog.stored.contentView, dialog.stored.androidView].map(nativeOf)) {
    if (content) views.collect(content, { prefix: 'dialog' });
  }
  const inside = views.controls.map((control): Control => ({ ...control, role: 'choice' }));
  return [...inside, ...choicesOf(dialog), ...callbacks.controls];
}

/** What a user can reach once any dialog is out of the way. */
export function screenControls(session: Session): Control[] {
  return [
    ...controlsOfWindows(session),
    ...moduleEvents(session),
    ...appControls(session.app.device),
  ];
}
