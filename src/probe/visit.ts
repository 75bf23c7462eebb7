import { isAndroid, isController, type RawController } from '../alloy/alloy-runtime';
import type { Scope } from '../core';
import { pause, within } from './timing';
import type { ProbeScreen } from './types';

type Window = Titanium.UI.Window;

const PATIENCE = 10000;

export interface Stay {
  act: ProbeScreen['act'];
  dwell: number;
  beforeClosing(): void;
}

/** A top-level `<Require>` is a controller, which has top-level views of its own. */
function rootsOf(view: unknown): Titanium.UI.View[] {
  if (isController(view)) return view.getTopLevelViews().flatMap(rootsOf);
  return view ? [view as Titanium.UI.View] : [];
}

function wrapped(view: Titanium.UI.View): Titanium.UI.View {
  if (/\.TableView(Row|Section)$/.test(view.apiName))
    return Ti.UI.createTableView({ data: [view as never] });
  return view.apiName === 'Ti.UI.ListSection'
    ? Ti.UI.createListView({ sections: [view as never] })
    : view;
}

function windowAround(roots: Titanium.UI.View[]): Window {
  if (roots[0]?.apiName === 'Ti.UI.Tab')
    return Ti.UI.createTabGroup({ tabs: [roots[0] as never] }) as never;
  const window = Ti.UI.createWindow();
  for (const root of roots)
    if (!/(Dialog|Popover|Notification)$/.test(root.apiName)) window.add(wrapped(root));
  return window;
}

/** The controller's own window, or a new one around its views. */
function windowFor(controller: RawController): Window {
  const roots = rootsOf(controller);
  const own = roots.find(({ apiName }) => /(Window|TabGroup)$/.test(apiName));
  if (own) return own as Window;
  const window = windowAround(roots);
  // The kit disposes a controller when its own window closes. This one has none, so we own it.
  (controller.__scope as Scope | undefined)?.disposeWith(window);
  return window;
}

function eventOf(window: Window, name: 'open' | 'close'): Promise<void> {
  return new Promise((resolve) =>
    window.addEventListener(name as string, function listener({ source }: Titanium.Event) {
      if (source !== window) return;
      window.removeEventListener(name as string, listener);
      resolve();
    }),
  );
}

// A controller may have opened or closed its window already. Then the promise is rejected, and
// the event still comes.
const ignoreRefusal = (outcome: unknown): unknown => Promise.resolve(outcome).catch(() => {});

/** Opens a screen over the current one, stays a while and closes it. */
export async function visit(controller: RawController, stay: Stay): Promise<void> {
  const { act, dwell, beforeClosing } = stay;
  const window = windowFor(controller);
  const opened = eventOf(window, 'open');
  const closed = eventOf(window, 'close');
  // Or a visit to the app's first screen would end the app.
  if (isAndroid()) window.exitOnClose = false;
  try {
    ignoreRefusal(window.open());
    await within(PATIENCE, opened, 'The window did not open');
    await within(PATIENCE, act?.(controller), 'act() did not finish');
    await pause(dwell);
    beforeClosing();
  } finally {
    ignoreRefusal(window.close());
  }
  await within(PATIENCE, closed, 'The window did not close');
}
