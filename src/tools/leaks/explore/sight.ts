// Reads off a running app what exploring needs to know, as plain data.
import { isObject, type Table } from '../../headless/types';
import { Tab, TabGroup } from '../../headless/ui/navigation';
import { SplitWindow, type Window } from '../../headless/ui/window';
import { type Control, listensTo } from '../use/control';
import { controlsOfWindows, screenControls } from '../use/controls';
import { frontPathOf } from '../use/front';
import { frontPageIn } from '../use/pages';
import type { Session } from '../use/session';
import type { Sight } from './places';

function looksPermanent(window: Window): boolean {
  const { modal, exitOnClose } = window.stored;
  if (exitOnClose === true) return true;
  const isMainContainer = window instanceof TabGroup || window instanceof SplitWindow;
  return isMainContainer && !modal && !listensTo(window, 'close');
}

/** A tab's window is shown late, but it is there from the moment that its TabGroup opens. */
function legOf(session: Session, path: Window[]): number {
  const { visit, isPushed } = path[path.length - 1];
  const isFirstOfTab = visit?.host instanceof Tab && !isPushed && path.length > 1;
  if (isFirstOfTab) return legOf(session, path.slice(0, -1));
  return (visit && session.legOpened.get(visit)) ?? -1;
}

const groupsOf = (controls: Control[]): string[] => [
  ...new Set(controls.map(({ group }) => group)),
];

export function sightOf(session: Session): Sight | undefined {
  const { app, names } = session;
  const path = app.running ? frontPathOf(app.device.display) : [];
  const front = path.at(-1);
  if (!front) return undefined;
  const { screen } = names.of(front);
  const groups = groupsOf(screenControls(session));
  const viewGroups = groupsOf(controlsOfWindows(session));
  const since = legOf(session, path);
  const opened = path.filter((_, index) => legOf(session, path.slice(0, index + 1)) === since);
  const content = names.contentOf(front)?.screen;
  const own: Sight = {
    screen,
    key: content && content !== screen ? `${screen} > ${content}` : screen,
    companions: [...new Set(opened.flatMap((window) => names.allOf(window)))].filter(
      (name) => name !== screen,
    ),
    since,
    groups,
    viewGroups,
    looksPermanent: opened.some(looksPermanent),
  };
  const page = frontPageIn(front, names)?.creation.screen;
  if (!page) return own;
  const asPage = { screen: page, key: `page ${page}`, companions: [], since: session.leg - 1 };
  return { ...own, ...asPage, host: own, looksPermanent: false };
}

/** The instance of the screen in front. */
export function frontInstance({ app, names }: Session): number | undefined {
  const front = app.running ? frontPathOf(app.device.display).at(-1) : undefined;
  return front && (frontPageIn(front, names)?.creation ?? names.of(front)).instance;
}

/** The parts of the app's shared state that have something in them. */
export function sharedState({ app }: Session): Set<string> {
  const { Globals, Collections, Models } = (app.global.Alloy ?? {}) as Table;
  const tables = {
    global: app.global,
    'Alloy.Globals': Globals,
    'Alloy.Collections': Collections,
    'Alloy.Models': Models,
  };
  const found = new Set<string>(app.running ? app.Ti.App.Properties.listProperties() : []);
  for (const [prefix, table] of Object.entries(tables)) {
    if (!isObject(table)) continue;
    for (const name of Object.keys(table)) {
      const value: unknown = Object.getOwnPropertyDescriptor(table, name)?.value;
      const isEmpty =
        isObject(value) && Object.getOwnPropertyDescriptor(value, 'length')?.value === 0;
      if (value && !isEmpty) found.add(`${prefix}.${name}`);
    }
  }
  return found;
}
