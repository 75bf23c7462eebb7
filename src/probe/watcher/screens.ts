// Sorts the controllers and views that the app makes into screens. A controller with a window is a
// screen, and so is a window that code made. All else joins the screen that it was made for.
import {
  asWindow,
  isController,
  type Method,
  nameOf,
  type RawController,
  rootViewOf,
  type Table,
  VIEWS,
} from '../../alloy/alloy-runtime';
import type { AnyWindow } from '../../core';
import { treeOf } from '../views';
import { Followed, hasViewAmong, type Ref, withParts } from './followed';
import type { Place } from './starts';
import type { Windows } from './windows';

export class Screens {
  /** The controller whose constructor is running, and those that it has made so far. */
  private innermost: Followed | undefined = undefined;
  private children: Followed[] | undefined = undefined;
  /** Whose timer is running. */
  private running: Followed | undefined = undefined;
  /** Stands in for a screen while no window is open. */
  private readonly app = new Followed('');

  constructor(
    private readonly windows: Windows,
    private readonly isPaused: () => boolean,
  ) {}

  underConstruction(): Followed | undefined {
    return this.innermost;
  }

  /** For whom the code that is running probably works. */
  current(): Followed {
    return this.innermost ?? this.running ?? this.windows.frontScreen() ?? this.app;
  }

  /** What a timer's callback starts belongs to whoever started the timer. */
  runFor(followed: Followed, callback: Method, receiver: unknown, args: unknown[]): unknown {
    const outer = this.running;
    this.running = followed;
    try {
      return callback.apply(receiver, args);
    } finally {
      this.running = outer;
    }
  }

  /** Gives a function that makes a controller with `factory`, and follows it. */
  constructing(factory: Method): Method {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the function has a `this` of its own
    const screens = this;
    return function (...args) {
      const { innermost: outer, children: siblings } = screens;
      if (!outer && screens.isPaused()) return factory.apply(this, args);
      const followed = new Followed('');
      let controller, children;
      screens.innermost = followed;
      screens.children = undefined;
      try {
        controller = factory.apply(this, args);
      } finally {
        children = screens.children;
        screens.innermost = outer;
        screens.children = siblings;
      }
      if (!isController(controller)) return controller;
      screens.describe(followed, controller, children);
      // Whether a child is a `<Require>` shows only when its parent has put it among its views.
      if (!outer) join(followed, screens.current());
      else if (siblings) siblings.push(followed);
      else screens.children = [followed];
      return controller;
    };
  }

  followView(view: object, isWindow: boolean, owner: Followed | undefined, place: Place): void {
    if (this.isPaused()) return;
    const current = this.current();
    const maker = owner ?? current;
    const followed = new Followed(`${place.file}:${place.line}`);
    followed.views = [new WeakRef(view)];
    if (isWindow) {
      followed.window = followed.views[0];
      const adopt = (): void => adoptPages(followed, maker, current);
      this.windows.follow(followed, view as AnyWindow, followed.window, adopt);
    } else {
      followed.isOwnersView = true;
      maker.addExtra(followed);
    }
  }

  private describe(followed: Followed, controller: RawController, children?: Followed[]): void {
    const roots = controller.getTopLevelViews?.() ?? [];
    followed.name = nameOf(controller);
    followed.controller = new WeakRef(controller);
    followMarkup(followed, controller[VIEWS] ?? {}, roots, children);
    const window = asWindow(roots[0]);
    if (!window) return;
    followed.window = new WeakRef(window);
    this.windows.follow(followed, window, followed.window);
    for (let index = 1; index < roots.length; index++) {
      const another = asWindow(roots[index]);
      if (another) this.windows.follow(followed, another, new WeakRef(another));
    }
  }
}

/** Gives a controller's record its views, and sorts the controllers that its constructor made. */
function followMarkup(
  followed: Followed,
  views: Table,
  roots: unknown[],
  children: Followed[] | undefined,
): void {
  // Each WeakRef takes the place of a view: without a JIT, growing a second array costs more.
  const list = Object.values(views);
  let count = 0;
  // The markup makes its children in the order of its views, and before the app's code makes any.
  let sorted = 0;
  let nextChild = children?.[0].controller!.deref();
  for (let index = 0; index < list.length; index++) {
    const view = list[index];
    if (nextChild && view === nextChild) {
      followed.addPart(children![sorted++]);
      nextChild = children![sorted]?.controller!.deref();
    } else if (view && typeof view === 'object') {
      // Whether it is really a view is asked only if it survives.
      list[count++] = new WeakRef(view);
    }
  }
  if (count < list.length) list.length = count;
  followed.views = list as Ref[];
  if (nextChild) sortChildren(followed, children!.slice(sorted), [views, roots]);
}

function join(followed: Followed, maker: Followed): void {
  if (followed.window) maker.noteScreen(followed);
  else maker.addExtra(followed);
}

function sortChildren(parent: Followed, children: Followed[], markup: object[]): void {
  const inMarkup = new Set(markup.flatMap((each) => Object.values(each ?? {})));
  for (const child of children) {
    const controller = child.controller!.deref();
    // A view that is only a `<Widget>` keeps the widget's root view, and drops its controller.
    if (inMarkup.has(controller) || inMarkup.has(rootViewOf(controller))) parent.addPart(child);
    else join(child, parent);
  }
}

/**
 * A navigation helper makes a window, and puts the view of a controller into it. That controller is
 * a page: it gives the window its name, and shares its fate.
 */
function adoptPages(screen: Followed, maker: Followed, front: Followed): void {
  const shown = treeOf([screen.window!.deref()!]);
  for (const { extras } of [maker, front].flatMap(withParts)) {
    extras?.keep((extra) => {
      if (extra.isOwnersView || !hasViewAmong(extra, shown)) return true;
      screen.addPart(extra);
      return false;
    });
  }
  screen.name = screen.parts?.[0].name ?? screen.name;
  maker.noteScreen(screen);
}
