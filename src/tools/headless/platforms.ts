// Every way in which the two modes behave differently, one row each. The rest of the model reads
// `device.traits`, and does not ask which platform it is on. Which members exist where is data of
// another kind: see proxy/catalog.ts.
import type { Platform } from '../build/project';

const DIFFERENCES = {
  // Proxies and events

  /** Which classes of proxy/events.ts keep the listeners. */
  eventRules: { ios: 'ios', android: 'android' },
  /** `on`, `once`, `emit` and `removeAllListeners`. */
  hasEmitterMethods: { ios: false, android: true },
  /** An object that is assigned to a proxy loses its identity and class. */
  copiesAssignedObjects: { ios: true, android: false },
  /** A function in a proxy's property is held until the proxy is freed. */
  protectsStoredFunctions: { ios: true, android: false },
  letsMethodsBeReplaced: { ios: false, android: true },
  /** Before SDK 10, `getX` and `setX` exist for any name. */
  hadAccessorsForAnyName: { ios: true, android: false },
  /** As in '[object TiUILabel]'. */
  classNamePrefix: { ios: 'TiUI', android: '' },

  // Windows and views

  hasActivities: { ios: false, android: true },
  /** Otherwise Ti.App fires `userinteraction` only with `trackUserInteraction`. */
  reportsEveryTouch: { ios: false, android: true },
  hasBackButton: { ios: false, android: true },
  /** Otherwise a NavigationWindow closes only the top window, and strands the others. */
  popToRootClosesEveryWindow: { ios: false, android: true },
  /** The first window of a NavigationWindow or Tab closes only with its container. */
  refusesToCloseRoots: { ios: true, android: false },
  /** A NavigationWindow is only a list of windows, and gets no `close` when the last one goes. */
  navigationIsAList: { ios: false, android: true },
  /** Otherwise `tab.open` opens plainly, and `tab.close` closes the tab's own window. */
  tabsHaveStacks: { ios: true, android: false },
  /** Unless the group loads lazily. Otherwise a tab's window opens when the tab is first selected. */
  opensEveryTabAtOnce: { ios: true, android: false },
  /** Otherwise they are stranded, until their tab is removed. */
  closesTabsWithTheirGroup: { ios: false, android: true },
  /** Also one that has left the screen without closing. */
  holdsOpenWindows: { ios: true, android: false },
  /** A View or Window has a list in JavaScript of what `add` was given. */
  listsAddedViews: { ios: false, android: true },
  /** Otherwise `add` only warns about what is no view. */
  refusesToAddNonViews: { ios: true, android: false },
  /** Otherwise a list warns, and clamps the range or does nothing. */
  throwsOnBadListRange: { ios: false, android: true },
  /** A ListSection has a `parent`. */
  sectionsKnowTheirList: { ios: false, android: true },
  /** A ListView fires `delete` before the item has gone, and not after. */
  reportsSwipedItemFirst: { ios: false, android: true },
  /** A TableView's `move` has `fromIndex`. */
  reportsRowOrigin: { ios: true, android: false },
  /** From SDK 10, only the native view numbers a TableView's rows. Until then each is row 0. */
  numbersRowsOnScreen: { ios: false, android: true },
  /** Otherwise `updateRow` and `insertRowBefore` throw for an unknown index, and the rest warn. */
  ignoresUnknownRows: { ios: false, android: true },
  /** A text that code writes is cut to `maxLength`, with a `change` event. */
  cutsWrittenText: { ios: true, android: false },
  /** A Picker answers a written date with as much of it as it shows, and a `change` event. */
  trimsWrittenDates: { ios: false, android: true },
  reversesInsertedPages: { ios: false, android: true },
  /** A ScrollableView does not take a page that it has already. */
  ignoresRepeatedPages: { ios: false, android: true },
  /** Otherwise `removeView` ignores a view that is no page. */
  refusesToRemoveUnknownPages: { ios: true, android: false },
  /** A dialog's click says whether it was the cancel button, instead of giving that index. */
  reportsCancelAsFlag: { ios: false, android: true },
  /** The status bar and the home indicator, for a window that extends beneath them. */
  safeArea: { ios: { top: 47, bottom: 34 }, android: { top: 24, bottom: 0 } },
  /** Otherwise `fetchSemanticColor` gives text before SDK 14. */
  hasColorProxies: { ios: true, android: false },
  /** Since SDK 14, the animations of a view end when its window closes. */
  cancelsAnimations: { ios: false, android: true },

  // HTTP

  defaultTimeout: { ios: 60000, android: 0 },
  /** Otherwise a timeout has the code of no connection, before SDK 13. */
  alwaysHadTimeoutCode: { ios: true, android: false },
  noConnectionCode: { ios: -1009, android: -1 },
  /** A status from 400 goes to `onload` if there is no `onerror`. */
  loadsErrorsWithoutHandler: { ios: true, android: false },
  /** With the option `loadAfterAbort`. */
  mayLoadAfterAbort: { ios: false, android: true },
  /** What an empty reply and a missing header give. */
  missingText: { ios: null, android: '' },
  ignoresHeaderCase: { ios: false, android: true },
  /** Unless the client has `cache: false`. */
  cachesReplies: { ios: true, android: false },
  reencodesUrls: { ios: false, android: true },
  /** Otherwise only with POST, PUT and PATCH, and an object is the query of a GET. */
  sendsBodyWithAnyMethod: { ios: true, android: false },
  stringBodyType: { ios: undefined, android: 'application/x-www-form-urlencoded' },
  /** A nested object takes the place of the whole form. */
  sendsNestedObjectAsJson: { ios: true, android: false },

  // Storage

  /** Then a query cannot bind null either. */
  bindsEverythingAsText: { ios: false, android: true },
  /** Only a statement that starts with SELECT or PRAGMA gives rows. */
  knowsQueriesByFirstWord: { ios: false, android: true },
  rowIdBits: { ios: 64, android: 32 },
  /** An error in a running statement is a native exception, which `try` cannot catch. */
  crashesOnFailedStatement: { ios: true, android: false },
  /** A result set keeps a read lock until it is closed or has passed its last row. */
  readsRowsOnDemand: { ios: true, android: false },
  /** Otherwise it throws. */
  givesNullWithoutCurrentRow: { ios: true, android: false },
  keepsBackgroundStatementsInOrder: { ios: false, android: true },
  /** Otherwise `Properties.setObject` makes an archive, which keeps dates. */
  storesObjectsAsJson: { ios: false, android: true },
  /** What `Properties.listProperties` has besides the app's keys. */
  systemProperties: {
    ios: { AppleLanguages: ['en'], AppleLocale: 'en_US', NSInterfaceStyle: 'macintosh' },
    android: {},
  },
  /** Otherwise they are in an archive, where they have no date and no free space. */
  resourcesAreFiles: { ios: true, android: false },

  // The phone

  osname: { ios: 'iphone', android: 'android' },
  systemName: { ios: 'iOS', android: 'android' },
  systemVersion: { ios: '17.0', android: '14' },
  manufacturer: { ios: 'apple', android: 'Google' },
  model: { ios: 'iPhone13,2 (Headless)', android: 'Headless' },
  engine: { ios: 'javascriptcore', android: 'v8' },
  fullBattery: { ios: 1, android: 100 },
  /** iOS measures the screen in points, and Android in pixels. */
  screenUnitsPerPoint: { ios: 1, android: 2 },
  debugPort: { ios: 27753, android: 0 },
} as const satisfies Record<string, Record<Platform, unknown>>;

type Differences = typeof DIFFERENCES;

/** One platform's column of the table. */
export type Traits = { readonly [Name in keyof Differences]: Differences[Name][Platform] };

function columnOf(platform: Platform): Traits {
  const cells = Object.entries(DIFFERENCES).map(([name, row]) => [name, row[platform]]);
  return Object.fromEntries(cells) as Traits;
}

export const TRAITS: Record<Platform, Traits> = {
  ios: columnOf('ios'),
  android: columnOf('android'),
};

/** In points, on both platforms. */
export const SCREEN = { width: 390, height: 844 };
