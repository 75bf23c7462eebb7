import { Native, nativeOf, proxiesOf } from '../proxy/native';
import { isFunction, isObject, listOf, removeFrom, type Table } from '../types';

const DEFAULTS = new Map<string, unknown>([
  ['visible', true],
  ['enabled', true],
  ['touchEnabled', true],
  ['bubbleParent', true],
]);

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

export class View extends Native {
  readonly children: Native[] = [];

  get $children(): object[] {
    return proxiesOf(this.children);
  }

  get $parent(): object | undefined {
    return this.parent?.proxy;
  }

  /** Nothing is laid out: a view is as large as it says, or has no size. */
  get $size(): Table {
    return {
      x: 0,
      y: 0,
      width: Number(this.stored.width) || 0,
      height: Number(this.stored.height) || 0,
    };
  }

  get $rect(): Table {
    return this.$size;
  }

  override parts(): Native[] {
    // Such as a headerView, a rightNavButton or a toolbar's items. A view that the app only noted here has another parent.
    const attached = Object.entries(this.stored)
      .filter(([name]) =>
        /(View|Buttons?|Control)$|^(items|toolbar|keyboardToolbar|search)$/.test(name),
      )
      .flatMap(([, value]) => listOf(value).map(nativeOf))
      .filter((part): part is Native => part !== undefined && !part.parent);
    return [...this.children, ...attached];
  }

  $add(views: unknown): void {
    for (const view of Array.isArray(views) ? listOf(views) : [views]) this.insert(view, Infinity);
  }

  $insertAt({ view, position = Infinity }: { view: unknown; position?: number }): void {
    this.insert(view, position);
  }

  $replaceAt({ view, position }: { view: unknown; position: number }): void {
    this.$remove(this.children[position]?.proxy);
    this.insert(view, position);
  }

  $remove(view: unknown): void {
    const child = nativeOf(view);
    if (child && removeFrom(this.children, child)) child.parent = undefined;
  }

  $removeAllChildren(): void {
    for (const child of this.children.splice(0)) child.parent = undefined;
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

  $animate(animation: unknown, callback?: unknown): void {
    const settings: Table = isObject(animation) ? { ...animation } : {};
    const source = nativeOf(animation);
    const duration =
      (Number(settings.duration) || 0) * (Number(settings.repeat) || 1) +
      (Number(settings.delay) || 0);
    const timer = this.device.clock.schedule(() => {
      for (const name in settings)
        if (!ANIMATION_SETTINGS.has(name) && !settings.autoreverse)
          this.write(name, settings[name]);
      source?.emit('complete');
      if (isFunction(callback))
        this.device.notify(callback, { type: 'complete', source: source?.proxy ?? this.proxy });
    }, duration);
    this.device.observer.hold?.(timer, 'animation', `${this.apiName} animation of ${duration} ms`);
  }

  /** What this view adds to the click of a view inside it. */
  describeClick?(event: Table): void;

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
    return (
      nativeOf(value) ??
      this.fail(`expected ${what}, not ${isObject(value) ? 'a plain object' : String(value)}`)
    );
  }

  private insert(view: unknown, position: number): void {
    if (view == null) return this.warn(`cannot add ${view}`);
    const child = this.expectProxy(view);
    if (child.parent instanceof View) child.parent.$remove(view);
    child.parent = this;
    this.children.splice(position, 0, child);
  }
}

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
