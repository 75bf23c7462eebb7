import { type Callback, isObject, type Table } from '../types';
import type { Native } from './native';

export interface Listener {
  readonly callback: Callback;
  /** The type of the proxy, and the name of the event. */
  readonly source: string;
  readonly event: string;
}

/**
 * The listeners of one proxy. Android, iOS proxies, iOS's Ti.App and some iOS modules each treat
 * them differently, and each have a subclass.
 */
export abstract class Listeners {
  private readonly byType = new Map<string, Listener[]>();

  constructor(protected readonly owner: Native) {}

  add(type: string, callback: Callback): void {
    const listener = { callback, source: this.owner.apiName, event: type };
    this.byType.set(type, [...this.of(type), listener]);
    this.owner.device.observer.hold?.(
      listener,
      'listener',
      `${this.owner.apiName} '${type}' listener`,
      this.owner.proxy,
    );
  }

  remove(type: string, callback: unknown): void {
    const first = this.of(type).find((listener) => listener.callback === callback);
    const rest = this.of(type).filter((listener) => listener !== first);
    if (rest.length > 0) this.byType.set(type, rest);
    else this.clear(type);
  }

  clear(type: string): void {
    this.byType.delete(type);
  }

  /** The names of the events that have a listener. */
  get types(): string[] {
    return [...this.byType.keys()];
  }

  /** The array is never changed, so a dispatch can run over it. */
  of(type: string): readonly Listener[] {
    return this.byType.get(type) ?? [];
  }

  /** `fireEvent`, as JavaScript calls it. */
  abstract fire(type: string, payload: unknown): void;

  /** An event from native code, which may be on its way up from a child. */
  deliver(type: string, event: Table): void {
    const { device, proxy } = this.owner;
    for (const listener of this.of(type))
      if (this.stillRuns(type, listener)) device.guard(() => listener.callback.call(proxy, event));
    if (event.bubbles && !event.cancelBubble)
      this.owner.bubbleTarget?.listeners.deliver(type, event);
  }

  protected stillRuns(type: string, listener: Listener): boolean;
  protected stillRuns(): boolean {
    return true;
  }

  protected eventOf(type: string, payload: unknown, bubbles: boolean): Table {
    const { device, proxy } = this.owner;
    return device.realm.object({
      ...(isObject(payload) && payload),
      bubbles,
      cancelBubble: false,
      type,
      source: proxy,
    });
  }
}

class AndroidListeners extends Listeners {
  fire(type: string, payload: unknown): void {
    const data = isObject(payload) ? payload : {};
    // A frozen payload is not an error: Titanium's code is not strict.
    for (const name of ['bubbles', 'cancelBubble']) Reflect.set(data, name, Boolean(data[name]));
    this.dispatch(type, data, this.owner.proxy);
  }

  private dispatch(type: string, data: Table, source: object): void {
    const { device, proxy, bubbleTarget } = this.owner;
    const bubble = ({ cancelBubble }: Table): void => {
      if (data.bubbles && !cancelBubble)
        (bubbleTarget?.listeners as AndroidListeners | undefined)?.dispatch(type, data, source);
    };
    const listeners = this.of(type);
    if (listeners.length === 0) bubble(data);
    for (const { callback } of listeners) {
      const event = device.realm.object({ type, source, ...data });
      callback.call(proxy, event);
      bubble(event);
    }
  }
}

/** Ti.Gesture on iOS: duplicates are kept and removed one at a time, and nothing bubbles. */
class IosModuleListeners extends Listeners {
  fire(type: string, payload: unknown): void {
    this.deliver(type, this.eventOf(type, this.owner.device.realm.copy(payload), false));
  }
}

class IosAppListeners extends Listeners {
  override remove(type: string, callback: unknown): void {
    for (const listener of this.of(type))
      if (listener.callback === callback) super.remove(type, callback);
  }

  fire(type: string, payload: unknown): void {
    this.deliver(
      type,
      this.eventOf(type, this.owner.device.realm.parse(JSON.stringify(payload ?? {})), false),
    );
  }
}

class IosProxyListeners extends Listeners {
  /** iOS counts the calls to add and remove, and fires only while that count is above zero. */
  private readonly counts = new Map<string, number>();

  override add(type: string, callback: Callback): void {
    this.counts.set(type, (this.counts.get(type) ?? 0) + 1);
    if (!this.of(type).some((listener) => listener.callback === callback))
      super.add(type, callback);
  }

  override remove(type: string, callback: unknown): void {
    const count = (this.counts.get(type) ?? 0) - 1;
    if (count > 0) this.counts.set(type, count);
    else this.counts.delete(type);
    super.remove(type, callback);
  }

  fire(type: string, payload: unknown): void {
    const bubbles = !isObject(payload) || payload.bubbles !== false;
    this.deliver(type, this.eventOf(type, this.owner.device.realm.copy(payload), bubbles));
  }

  protected override stillRuns(type: string, listener: Listener): boolean {
    return this.counts.has(type) && this.of(type).includes(listener);
  }
}

export function listenersFor(owner: Native): Listeners {
  if (owner.device.traits.eventRules === 'android') return new AndroidListeners(owner);
  if (owner.apiName === 'Ti.App') return new IosAppListeners(owner);
  if (owner.apiName === 'Ti.Gesture') return new IosModuleListeners(owner);
  return new IosProxyListeners(owner);
}
