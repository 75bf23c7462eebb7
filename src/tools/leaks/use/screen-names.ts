// Tells which screen a window is.
//
// In an Alloy app that is the controller whose markup has the window. A window made in code is
// named after the controller whose view fills it, or else after the script that made it.
import {
  identityOf,
  isGeneratedId,
  PARENT_ARGUMENT,
  VIEWS_MEMBER,
} from '../../build/alloy/generated-code';
import { controllerOf, nameOfInstance } from '../../build/controllers';
import { ownWindowOf, rootsOf } from '../../driver/screen-window';
import { type Native, nativeOf } from '../../headless/proxy/native';
import { isObject, type Table } from '../../headless/types';
import { descendantsOf, lineageOf, View } from '../../headless/ui/view';
import { Window } from '../../headless/ui/window';
import type { CallFrame } from '../trace/sources';
import { nameByOrigin } from './window-origin';

/** One instance of a screen. */
export interface Identity {
  screen: string;
  /** Counts up through a launch. */
  instance: number;
  /** The calls that created it, innermost first. */
  frames: CallFrame[];
}

/** A controller, as it is known once its constructor has run. */
export interface Creation extends Identity {
  hasWindow: boolean;
  isWidget: boolean;
  /** It comes from another controller's markup. */
  isRequired: boolean;
  /** The number of the step that made it. */
  step: number;
  controller: WeakRef<object>;
}

/** How deep in a window the view of its content may lie. */
const CONTENT_DEPTH = 4;

export interface NamingSources {
  stack(): CallFrame[];
  textOf(file: string): string;
  /** A classic app has no controllers, so the origin of every view is noted. */
  isClassic: boolean;
}

export class ScreenNames {
  /** The controllers that have turned out to be screens. */
  readonly screens = new Set<string>();
  /** Those among them that are pages without a window. */
  readonly pages = new Set<string>();
  private step = 0;
  private count = 0;
  /** Controllers whose names are not known until their constructors have run. */
  private unnamed: { controller: object; frames: CallFrame[]; instance: number }[] = [];
  private readonly origins = new WeakMap<Native, { frames: CallFrame[]; step: number }>();
  /** The controllers whose own window it is, outermost first. */
  private readonly windowOwners = new WeakMap<Native, Creation[]>();
  /** The controller in whose markup a view is, and the view's id there. */
  private readonly markup = new WeakMap<Native, { owner: Creation; id: string }>();
  private readonly required = new WeakSet<object>();
  private readonly contentRoots = new WeakMap<Native, Creation>();
  /** Controllers without a window in their markup, by name and step: they may make one in code. */
  private readonly builders = new Map<string, Creation>();
  /** The windows that belong to no controller. */
  private readonly namedByOrigin = new WeakSet<Native>();
  private readonly identities = new WeakMap<Native, Identity>();

  constructor(private readonly sources: NamingSources) {}

  noteController(controller: object): void {
    this.unnamed.push({ controller, frames: this.sources.stack(), instance: ++this.count });
  }

  noteProxy(proxy: object): void {
    const native = nativeOf(proxy);
    if (native instanceof Window || (this.sources.isClassic && native instanceof View)) {
      this.origins.set(native, { frames: this.sources.stack(), step: this.step });
    }
  }

  /** The newest controller of this name that has not been taken in yet. */
  newest(name: string): object | undefined {
    return this.unnamed.filter(({ controller }) => nameOfInstance(controller) === name).at(-1)
      ?.controller;
  }

  /** Ends a step, and gives the controllers that it created. */
  takeIn(): Creation[] {
    const creations = this.unnamed
      .splice(0)
      .map(({ controller, ...more }) => this.register(controller, more));
    this.step++;
    return creations;
  }

  /** For a window that the finder or the config file's `open` put around a controller. */
  assign(window: Window, screen: string): void {
    this.identities.set(window, { screen, instance: ++this.count, frames: [] });
  }

  of(window: Window): Identity {
    const identity = this.identities.get(window) ?? this.identify(window);
    this.identities.set(window, identity);
    this.screens.add(identity.screen);
    return identity;
  }

  /** Every screen that a window stands for: a controller may consist of another's window. */
  allOf(window: Window): string[] {
    const owners = this.windowOwners.get(window) ?? [];
    const own = this.of(window);
    // A NavigationWindow that an Alloy app wraps around a controller's window is no screen.
    const isWrapper =
      window.frontPart() && this.namedByOrigin.has(window) && !this.sources.isClassic;
    return [...new Set([...owners, ...(isWrapper ? [] : [own])].map(({ screen }) => screen))];
  }

  /** The controller of this name whose own window it is. */
  controllerOf(window: Window, screen: string): Table | undefined {
    const owner = this.windowOwners.get(window)?.find((each) => each.screen === screen);
    return owner?.controller.deref() as Table | undefined;
  }

  /** Such as 'detail#save', or 'detail/3' for a view that the markup gives no id. */
  idOf(view: Native): string | undefined {
    return this.markup.get(view)?.id;
  }

  ownerOf(view: Native): string | undefined {
    return this.markup.get(view)?.owner.screen;
  }

  /** The controller without a window that was made with this window, and fills most of it. */
  contentOf(window: Window): Creation | undefined {
    const views = descendantsOf(window);
    for (const view of views) {
      const content = this.contentRoots.get(view);
      if (!content || content.step !== this.origins.get(window)?.step) continue;
      const isNear = lineageOf(view).length <= CONTENT_DEPTH;
      const isOnlyChild = window.children.length === 1 && window.children[0] === view;
      if (isOnlyChild || (isNear && descendantsOf(view).length * 2 >= views.length - 1))
        return content;
    }
    return undefined;
  }

  /** Whether a view is the root of a controller that has no window, and is in no other's markup. */
  isContent(view: Native): boolean {
    return this.contentRoots.has(view);
  }

  /** That controller, unless it was made together with the window. */
  addedLater(view: Native, window: Window): Creation | undefined {
    const content = this.contentRoots.get(view);
    const isOwn =
      content?.step === this.origins.get(window)?.step ||
      content?.screen === this.identities.get(window)?.screen;
    return isOwn ? undefined : content;
  }

  notePage(name: string): void {
    this.pages.add(name);
    this.screens.add(name);
  }

  private register(controller: object, { frames, instance }: Omit<Identity, 'screen'>): Creation {
    const { [VIEWS_MEMBER]: views, args } = controller as Table;
    const window = ownWindowOf(controller);
    const creation: Creation = {
      screen: nameOfInstance(controller),
      instance,
      frames,
      hasWindow: window !== undefined,
      isWidget: identityOf(controller).widget !== undefined,
      isRequired:
        this.required.has(controller) || (isObject(args) && args[PARENT_ARGUMENT] !== undefined),
      step: this.step,
      controller: new WeakRef(controller),
    };
    if (window) this.screens.add(creation.screen);
    if (window) this.windowOwners.set(window, [...(this.windowOwners.get(window) ?? []), creation]);
    if (!window) this.builders.set(`${creation.screen} ${this.step}`, creation);
    if (!window && !creation.isWidget && !creation.isRequired) {
      for (const root of rootsOf(controller)) this.contentRoots.set(root, creation);
    }
    // Alloy numbers the views without an id across the whole app. Here they count per controller.
    Object.entries(isObject(views) ? views : {}).forEach(([key, view], index) => {
      const id = isGeneratedId(key) ? `/${index}` : `#${key}`;
      const native = nativeOf(view);
      if (native) this.markup.set(native, { owner: creation, id: creation.screen + id });
      // A Tab passes no parent to the window that it requires.
      else if (isObject(view)) this.required.add(view);
    });
    return creation;
  }

  private identify(window: Window): Identity {
    const owner = this.windowOwners.get(window)?.at(-1);
    const content = this.contentOf(window);
    // A general frame is given the page that it shows.
    const isFrame = !owner || owner.isWidget || (content && content.instance < owner.instance);
    const author = this.markup.get(window)?.owner;
    if (content && isFrame && (owner || !author)) return content;
    if (owner) return owner;
    if (author) return author.hasWindow ? author : (this.containerOf(window) ?? author);
    return this.madeInCode(window);
  }

  /** A controller that consists of a Tab is a part of the screen that has the TabGroup. */
  private containerOf(window: Window): Identity | undefined {
    const container = lineageOf(window.visit?.host).find((each) => each instanceof Window);
    return container && this.windowOwners.get(container)?.at(-1);
  }

  private madeInCode(window: Window): Identity {
    const { frames = [], step } = this.origins.get(window) ?? {};
    const maker = frames.map(({ file }) => controllerOf(file)).find(Boolean);
    const builder = this.builders.get(`${maker} ${step}`);
    if (builder) return builder;
    this.namedByOrigin.add(window);
    const children = window.children.map((child) => this.origins.get(child)?.frames ?? []);
    return {
      screen: nameByOrigin(frames, children, this.sources.textOf),
      instance: ++this.count,
      frames,
    };
  }
}
