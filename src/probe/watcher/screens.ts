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
import { isProbing } from '../probe';
import { treeOf } from '../views';
import { Followed, hasViewAmong, withParts } from './followed';
import type { Place } from './starts';
import type { Windows } from './windows';

/** A controller whose constructor is running, or has just run. */
interface Construction {
  readonly followed: Followed;
  controller: RawController | undefined;
  /** The controllers that the constructor has made so far. */
  children: Construction[] | undefined;
}

export class Screens {
  private innermost: Construction | undefined;
  /** Whose timer is running. */
  private running: Followed | undefined;
  /** Stands in for a screen while no window is open. */
  private readonly app = new Followed();

  constructor(private readonly windows: Windows) {}

  underConstruction(): Followed | undefined {
    return this.innermost?.followed;
  }

  /** For whom the code that is running probably works. */
  current(): Followed {
    return this.innermost?.followed ?? this.running ?? this.windows.frontScreen() ?? this.app;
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

  construct(factory: Method, receiver: unknown, args: unknown[]): unknown {
    // The probe judges the screens that it opens by itself.
    if (isProbing()) return factory.apply(receiver, args);
    const outer = this.innermost;
    const made: Construction = {
      followed: new Followed(),
      controller: undefined,
      children: undefined,
    };
    let result;
    this.innermost = made;
    try {
      result = factory.apply(receiver, args);
    } finally {
      this.innermost = outer;
    }
    if (!isController(result)) return result;
    made.controller = result;
    this.describe(made.followed, result, made.children);
    // Whether a child is a `<Require>` shows only when its parent has put it among its views.
    if (!outer) this.join(made.followed, this.current());
    else if (outer.children) outer.children.push(made);
    else outer.children = [made];
    return result;
  }

  followView(view: object, isWindow: boolean, owner: Followed | undefined, place: Place): void {
    if (isProbing()) return;
    const current = this.current();
    const maker = owner ?? current;
    const followed = new Followed(`${place.file}:${place.line}`);
    followed.views.push(new WeakRef(view));
    if (isWindow) {
      followed.window = followed.views[0];
      this.windows.follow(followed, [view], () => adoptPages(followed, maker, current));
    } else {
      followed.isOwnersView = true;
      maker.addExtra(followed);
    }
  }

  private describe(
    followed: Followed,
    controller: RawController,
    children: Construction[] | undefined,
  ): void {
    followed.name = nameOf(controller);
    followed.controller = new WeakRef(controller);
    const views = controller[VIEWS];
    // Whether each is really a view is asked only of those that survive.
    for (const id in views) {
      const view = views[id];
      if (typeof view === 'object' && view !== null) followed.views.push(new WeakRef(view));
    }
    const roots = controller.getTopLevelViews?.() ?? [];
    if (children) this.sortChildren(followed, children, views, roots);
    const window = asWindow(roots[0]);
    if (!window) return;
    followed.window = new WeakRef(window);
    this.windows.follow(followed, roots.length > 1 ? roots.flatMap(windowsIn) : [window]);
  }

  private sortChildren(
    parent: Followed,
    children: Construction[],
    views: Table,
    roots: unknown[],
  ): void {
    // A view that is only a `<Widget>` keeps the widget's root view, and drops its controller.
    const inMarkup = new Set(Object.values(views ?? {}).concat(roots));
    for (let index = 0; index < children.length; index++) {
      const { followed, controller } = children[index];
      if (inMarkup.has(controller) || inMarkup.has(rootViewOf(controller)))
        parent.addPart(followed);
      else this.join(followed, parent);
    }
  }

  private join(followed: Followed, maker: Followed): void {
    if (followed.window) maker.noteScreen(followed);
    else maker.addExtra(followed);
  }
}

const windowsIn = (root: unknown): object[] => (asWindow(root) ? [asWindow(root)!] : []);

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
