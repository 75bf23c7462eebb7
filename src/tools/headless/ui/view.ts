import { isStandIn, Native, nativeOf, proxiesOf } from '../proxy/native';
import type { Blob } from '../storage/blob';
import { isFunction, isObject, listOf, removeFrom, type Table } from '../types';
import type { UiHost } from './display';

const DEFAULTS = new Map<string, unknown>([
  ['visible', true],
  ['enabled', true],
  ['touchEnabled', true],
  ['bubbleParent', true],
]);

/** A key of strings.xml in one property sets the text in another. */
const TRANSLATED = new Map([
  ['textid', 'text'],
  ['titleid', 'title'],
  ['messageid', 'message'],
  ['hinttextid', 'hintText'],
  ['promptid', 'prompt'],
  ['titlepromptid', 'titlePrompt'],
  ['okid', 'ok'],
]);

/** The properties whose views are shown too, such as headerView and rightNavButton. */
const SHOWS_VIEWS = /(View|Buttons?|Control)$|^(items|toolbar|keyboardToolbar|search)$/;

/** These describe an animation, and are not properties to animate. */
const ANIMATION_SETTINGS = new Set([
  'duration',
  'delay',
  'curve',
  'repeat',
  'autoreverse',
  'transition',
  'view',
]);

/** A length such as 10 or '10dp'. A share such as '50%' would need layout. */
export function lengthOf(value: unknown): number {
  return /^-?[\d.]+(dp|dip|px|pt)?$/.test(String(value)) ? parseFloat(String(value)) : 0;
}

export class View extends Native<UiHost> {
  readonly children: Native[] = [];
  /** The names of its properties that show views. Most views have none. */
  private showing?: Set<string>;

  get $children(): object[] {
    return proxiesOf(this.children);
  }

  get $parent(): object | undefined {
    return this.parent?.proxy;
  }

  set $parent(parent: unknown) {
    if (parent === null && this.parent instanceof View) this.parent.detach(this);
  }

  /** Nothing is laid out: a view is as large as it says, or has no size. */
  get $size(): Table {
    const { width, height } = this.stored;
    return { x: 0, y: 0, width: lengthOf(width), height: lengthOf(height) };
  }

  get $rect(): Table {
    return { ...this.$size, x: lengthOf(this.stored.left), y: lengthOf(this.stored.top) };
  }

  override parts(): Native[] {
    if (!this.showing) return [...this.children];
    const attached = [...this.showing]
      .flatMap((name) => listOf(this.stored[name]).map(nativeOf))
      // A view that the app only noted here has another parent.
      .filter((part): part is Native => part !== undefined && !part.parent);
    return [...this.children, ...attached];
  }

  override write(name: string, value: unknown): void {
    super.write(name, value);
    if ((isObject(value) || nativeOf(value)) && SHOWS_VIEWS.test(name)) {
      this.showing ??= new Set();
      this.showing.add(name);
    }
    const property = TRANSLATED.get(name);
    const text = property && this.device.translate(String(value));
    if (property && text !== undefined) super.write(property, text);
  }

  $add(views: unknown): void {
    for (const view of Array.isArray(views) ? listOf(views) : [views]) this.insert(view, Infinity);
    if (this.device.traits.listsAddedViews) this.device.holds?.childLists.noteAdd(this, views);
  }

  $insertAt({ view, position = Infinity }: { view: unknown; position?: number }): void {
    this.insert(view, position);
  }

  $replaceAt({ view, position }: { view: unknown; position: number }): void {
    this.detach(this.children[position]);
    this.insert(view, position);
  }

  $remove(view: unknown): void {
    const child = nativeOf(view);
    if (child) this.device.holds?.childLists.noteRemove(this, child);
    this.detach(child);
  }

  $removeAllChildren(): void {
    for (const child of this.children.splice(0)) this.disown(child);
  }

  $getViewById(id: unknown): object | undefined {
    return descendantsOf(this).find((view) => view.stored.id === id)?.proxy;
  }

  $show(): void {
    this.stored.visible = true;
  }

  $hide(): void {
    this.stored.visible = false;
  }

  $toString(): string {
    const name = this.apiName.slice(this.apiName.lastIndexOf('.') + 1);
    return `[object ${this.device.traits.classNamePrefix}${name}]`;
  }

  $convertPointToView(point: unknown): Table {
    const { x, y } = isObject(point) ? point : ({} as Table);
    return { x: lengthOf(x), y: lengthOf(y) };
  }

  /** A blank image of the view's size. */
  $toImage(callback?: unknown): object {
    const { width, height } = this.$size;
    const { proxy } = this.device.create<Blob>('Ti.Blob').showing(width || 1, height || 1);
    if (isFunction(callback)) this.device.clock.schedule(callback, 0, [proxy]);
    return proxy;
  }

  $animate(animation: unknown, callback?: unknown): void {
    const { clock, display, observer } = this.device;
    const settings: Table = isObject(animation) ? { ...animation } : {};
    const source = nativeOf(animation);
    const rounds = Number(settings.repeat) || 1;
    const duration = (Number(settings.delay) || 0) + rounds * (Number(settings.duration) || 0);
    const timer = clock.schedule(() => {
      display.endAnimation(timer);
      for (const name in settings)
        if (!ANIMATION_SETTINGS.has(name) && !settings.autoreverse)
          this.write(name, settings[name]);
      source?.emit('complete');
      this.device.notify(callback, { type: 'complete', source: source?.proxy ?? this.proxy });
    }, duration);
    display.startAnimation(this, timer);
    observer.hold?.(timer, 'animation', `${this.apiName} animation of ${duration} ms`);
  }

  /** What this view adds to the click of a view inside it. */
  describeClick?(event: Table): void;

  /** Whether it makes a native view for a child, once it has one itself. */
  draws(child: Native): boolean;
  draws(): boolean {
    return true;
  }

  /** It has come onto the screen. */
  laidOut(): void {
    this.emit('postlayout');
  }

  /** The user touched it. */
  tap(): void {
    const event: Table = { x: 0, y: 0 };
    for (const view of lineageOf(this)) if (view instanceof View) view.describeClick?.(event);
    for (const type of ['touchstart', 'touchend', 'singletap', 'click'])
      this.emit(type, event, true);
  }

  protected override unmodelled(name: string): unknown {
    return DEFAULTS.get(name) ?? super.unmodelled(name);
  }

  protected expectProxy(value: unknown, what = 'a view'): Native {
    const given = isObject(value) ? 'a plain object' : String(value);
    return nativeOf(value) ?? this.fail(`expected ${what}, not ${given}`);
  }

  /** Takes a child out as native code does, without the JavaScript that is around `remove`. */
  protected detach(child: Native | undefined): void {
    if (child && removeFrom(this.children, child)) this.disown(child);
  }

  private disown(child: Native): void {
    child.parent = undefined;
    this.device.holds?.childLists.noteDetach(this, child);
  }

  private insert(view: unknown, position: number): void {
    const isTolerated = view == null || !this.device.traits.refusesToAddNonViews;
    if (!nativeOf(view) && isTolerated) return this.warn('cannot add what is not a view');
    const child = this.expectProxy(view);
    // One stand-in may take the place of both a view and its parent.
    if (lineageOf(this).includes(child)) return this.warn('cannot add a view to itself');
    if (child.parent instanceof View) child.parent.detach(child);
    child.parent = this;
    this.children.splice(position, 0, child);
    this.device.display.layOutSoon(child);
  }
}

/** A stand-in where only a window, tab or section will do is left out, so that the app goes on. */
export const withoutStandIns = (values: unknown): unknown[] =>
  listOf(values).filter((value) => !isStandIn(value));

/** A proxy and everything in it, in document order. */
export function descendantsOf(
  root: Native,
  isShown: (native: Native) => boolean = () => true,
): Native[] {
  const found = new Set<Native>();
  const visit = (native: Native): void => {
    if (found.has(native) || !isShown(native)) return;
    found.add(native);
    native.parts().forEach(visit);
  };
  visit(root);
  return [...found];
}

/** A proxy, its parent, and so on up. */
export function lineageOf(native: Native | undefined): Native[] {
  return native ? [native, ...lineageOf(native.parent)] : [];
}
