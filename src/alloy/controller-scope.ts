// The scope behind a controller, found in `$.__scope`. It is an object of its own because Alloy
// copies view ids and `exports` onto `$`, where they may hide any member of the mixin. The app's
// names win there, and the kit never depends on them.
//
// Besides what the app owns through `$`, it releases the controller's markup: the <Require> and
// <Widget> children, the bindings (by calling each `$.destroy`) and the listeners.
import { type Ownable, Scope } from '../core';
import {
  asWindow,
  childrenIn,
  isController,
  isWidget,
  type MarkupListener,
  markupListenersOf,
  nameOf,
  type RawController,
  rootViewOf,
  RUN_ENDS,
  type Table,
  VIEWS,
} from './alloy-runtime';
import { endRun } from './construction';
import { claimingBindings, reachableBindings } from './existing-bindings';
import { compactMarkupListeners, removeMarkupListeners } from './markup-listeners';
import { addMembers, replaceBackboneMethods } from './members';
import { rowsOf } from './rendered-rows';
import { RootWindows, type WindowOwner } from './root-windows';
import { DestroyMember, DisposeMember } from './shared-names';
import { awaitedEventsOf, noteLostEvents } from './use-after-dispose';

/** A view that is only a `<Widget>` keeps the widget's root view and drops its controller. */
const widgetsByRootView = new WeakMap<object, RawController>();

export function rememberWidget(widget: RawController): RawController {
  const root = rootViewOf(widget);
  if (typeof root === 'object' && root !== null) widgetsByRootView.set(root, widget);
  return widget;
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging
export interface ControllerScope extends Scope {}

// A Scope in every way but its constructor (see below the class). Without a JIT, that saves two
// calls for each controller, and lets the engine size the object for the fields below.
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class ControllerScope implements WindowOwner {
  // Each field gets a value here: without a JIT, several shapes and missing fields are slow to read.
  /** @internal */ _hub: Scope['_hub'] = null;
  /** @internal */ _listening: Scope['_listening'] = null;
  /** @internal */ _holdings: Scope['_holdings'] = undefined;
  /** @internal */ _disposed = false;
  /** @internal */ _announced = false;
  /** @internal */ _silenced = false;
  // Alloy's own lists, taken at the start: hand-written clean-up often sets all of `$` to null.
  views: Table = undefined!;
  private roots: unknown[] = undefined!;
  private listeners: MarkupListener[] = undefined!;
  /** What `$.__controllerPath` reads. */
  path: unknown = undefined;
  readonly destroyMember: DestroyMember;
  private windows: RootWindows | undefined = undefined;
  /** The sets of owned things that this scope is in. */
  private ownerSets: Set<object>[] | undefined = undefined;
  /** The mixin came after the generated view code had run. */
  private isLate = false;
  private keptAlive = false;
  private isLeftToOwner = false;
  /** The controllers behind our top-level views, by position. Plain views leave holes. */
  private rootChildren: ControllerScope[] | undefined = undefined;
  private usedDisposeMember: DisposeMember | undefined = undefined;

  constructor(readonly controller: RawController) {
    this.destroyMember = new DestroyMember(controller);
    Object.defineProperty(controller, '__scope', { value: this });
  }

  get disposeMember(): DisposeMember {
    const dispose = (): void => this.dispose();
    // Called from a close handler, the app's `dispose` leaves the other handlers their tick.
    const afterAppDispose = (): void => {
      if (!this.windows?.isClosing) this.dispose();
    };
    this.usedDisposeMember ??= new DisposeMember(this.controller, dispose, afterAppDispose);
    return this.usedDisposeMember;
  }

  isAttached(): boolean {
    return this.roots !== undefined;
  }

  /** Takes hold of the base controller's members, which are on `$` or are about to be put there. */
  attach(members: RawController): void {
    const { controller } = this;
    const { addTopLevelView } = members;
    this.roots = members.getTopLevelViews();
    this.listeners = markupListenersOf(members);
    compactMarkupListeners(controller, members, this.listeners);
    members.addTopLevelView = (root) => {
      addTopLevelView.call(controller, root);
      this.watchRoot(root, this.roots.length - 1);
    };
  }

  /** The same for a controller whose views exist already. */
  attachLate(): this {
    const { controller } = this;
    this.isLate = true;
    this.views = controller[VIEWS];
    if (controller.dispose != null) this.disposeMember.write(controller.dispose);
    this.destroyMember.write(claimingBindings(controller, this, controller[RUN_ENDS]));
    addMembers(controller);
    replaceBackboneMethods(controller);
    this.attach(controller);
    this.roots.forEach((root, index) => this.watchRoot(root, index));
    reachableBindings(controller).forEach(rowsOf);
    this.ownChildren();
    return this;
  }

  own<Thing extends Ownable>(thing: Thing): Thing {
    if (isController(thing)) scopeOf(thing);
    return Scope.prototype.own.call(this, thing) as Thing;
  }

  keepAlive(): void {
    this.keptAlive = true;
    this.ownChildren();
  }

  /** Whether the close of its window leaves this controller alone. */
  outlivesWindow(): boolean {
    return this.isLeftToOwner || this.keepsWindow();
  }

  onFirstWindowOpen(): void {
    // A `dispose` event that the app triggered by hand belonged to the visit before.
    this._announced = false;
  }

  onWindowsDone(): void {
    if (!this.outlivesWindow()) this.dispose();
  }

  dispose(): void {
    if (this._disposed) return;
    // The app's own `dispose` goes first, and may end by calling this method again.
    this.usedDisposeMember?.callIfDue();
    if (this._disposed) return;
    const { controller } = this;
    // Our owners forget us.
    while (this.ownerSets?.length) this.ownerSets.pop()!.delete(this);
    // Markup can add children after the constructor has run, as in an Android menu.
    this.ownChildren();
    const awaited = awaitedEventsOf(controller);
    Scope.prototype.dispose.call(this);
    if (isWidget(controller)) widgetsByRootView.delete(rootViewOf(this.roots[0]) as object);
    if (awaited) noteLostEvents(controller, awaited);
  }

  /** @internal */
  _receiver(): object {
    return this.controller;
  }

  /** @internal */
  _releaseLast(): void {
    this.windows?.release(nameOf(this.controller));
    this.releaseMarkup();
  }

  /** @internal */
  _leaveOnDispose(things: Set<object>): void {
    if (this.ownerSets) this.ownerSets.push(things);
    else this.ownerSets = [things];
  }

  /** `$.destroy` has been assigned, which is also how a run of the constructor ends. */
  writeDestroy(value: unknown): void {
    // Alloy's base controller assigns an empty one, before any run.
    if (this.path === undefined && !this.isLate) return this.destroyMember.show(value);
    this.destroyMember.write(this.isLate ? claimingBindings(this.controller, this, value) : value);
    const run = endRun(this.controller);
    // Most controllers have no children, and need not have their views looked through.
    if (!run || run.hasCreatedControllers) this.ownChildren();
    if (this._disposed) this.releaseMarkup();
  }

  /** Called for each top-level view, which may be a controller. */
  private watchRoot(root: unknown, index: number): void {
    const child = isController(root) ? root : widgetsByRootView.get(root as object);
    if (child && child !== this.controller) {
      this.rootChildren ??= [];
      this.rootChildren[index] = scopeOf(child);
    }
    if (index > 0) this.rootChildren?.forEach(ControllerScope.leaveToOwner);
    // Windows count only if the first top-level view is one.
    const window = index === 0 || this.windows ? asWindow(root) : undefined;
    if (!window || this._disposed) return;
    this.windows ??= new RootWindows(this);
    this.windows.add(window);
  }

  // A window that markup declares beside other views, such as a loading mask, is there to be
  // opened any number of times.
  private static leaveToOwner(child: ControllerScope): void {
    child.isLeftToOwner = true;
    if (child.rootChildren?.[0]) ControllerScope.leaveToOwner(child.rootChildren[0]);
  }

  private keepsWindow(): boolean {
    return this.keptAlive || !!this.rootChildren?.[0]?.keepsWindow();
  }

  private ownChildren(): void {
    const children = childrenIn(this.views);
    for (let index = 0; index < children.length; index++) this.ownChild(scopeOf(children[index]));
    this.rootChildren?.forEach(this.ownChild, this);
  }

  private ownChild(child: ControllerScope): void {
    const isOwned = this._holdings && child.ownerSets?.[0] === this._holdings.things;
    if (!isOwned) this._hold(child);
    // The windows in a TabGroup or NavigationWindow close and come back with it.
    if (this.keptAlive && !child.keptAlive) child.keepAlive();
  }

  private releaseMarkup(): void {
    this.destroyMember.callAllDue();
    if (this.listeners.length > 0) removeMarkupListeners(this.listeners);
  }
}

Object.setPrototypeOf(ControllerScope.prototype, Scope.prototype);

/** The controller's scope. One that has none yet gets the mixin now. */
export function scopeOf(controller: RawController): ControllerScope {
  const scope = controller.__scope as ControllerScope | undefined;
  return scope ?? new ControllerScope(controller).attachLate();
}
