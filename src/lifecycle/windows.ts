// What the kit reads of Titanium's windows.

export interface WindowEvent {
  source?: unknown;
  /** Android destroyed the activity and will restore it. */
  _closeFromActivityForcedToDestroy?: boolean;
}

/** A Window, NavigationWindow, TabGroup or SplitWindow. */
export interface Closable {
  addEventListener(name: string, listener: (event?: WindowEvent) => void): void;
  removeEventListener(name: string, listener: (event?: WindowEvent) => void): void;
}

/** Has the members of every kind of window, and of a Tab. */
export interface AnyWindow extends Closable {
  apiName?: string;
  closed?: boolean;
  focused?: boolean;
  close?(): unknown;
  removeAllListeners?: unknown;
  /** The Tab that shows the window or, on iOS, the NavigationWindow. */
  tab?: AnyWindow;
  tabGroup?: AnyWindow;
  /** iOS logs an error if this is read where there is none. */
  navigationWindow?: AnyWindow;
  /** The root of a NavigationWindow or Tab. */
  window?: AnyWindow;
  /** Only some SDKs have it. */
  windows?: AnyWindow[];
  closeWindow?(window: AnyWindow, options: object): unknown;
  tabs?: AnyWindow[];
  removeTab?(tab: AnyWindow): void;
}

/** Milliseconds that a window may take to fire `open` or `close`. */
export const TRANSITION_TIME = 1000;

/** Only Android's proxies are Node-style emitters. */
export const isOnAndroid = (window: AnyWindow): boolean =>
  typeof window.removeAllListeners === 'function';

export const isTabGroup = (window: AnyWindow | undefined): boolean =>
  window?.apiName === 'Ti.UI.TabGroup';

export const isNavigationWindow = (window: AnyWindow | undefined): boolean =>
  window?.apiName === 'Ti.UI.NavigationWindow' || window?.apiName === 'Ti.UI.iOS.NavigationWindow';

/** An event may have bubbled up, and Android fires `close` for a window that it will restore. */
export function isReal(event: WindowEvent | undefined, window: Closable): boolean {
  return (event?.source ?? window) === window && !event?._closeFromActivityForcedToDestroy;
}

/** Listens to the window's own, real events of one name. Returns a function that stops it. */
export function onReal(window: Closable, name: string, callback: () => void): () => void {
  const listener = (event?: WindowEvent): void => {
    if (isReal(event, window)) callback();
  };
  window.addEventListener(name, listener);
  return () => window.removeEventListener(name, listener);
}
