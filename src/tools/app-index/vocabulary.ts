// What the APIs of Titanium, Alloy, Backbone, Underscore and Node's emitters are called.
// These are facts about those APIs. What is only guessed from an app's own names is in guesses.ts.
// The build reads this file and nodes.ts too, so neither may import another file of the tools.

/** Methods that hand a function to an event source. */
const SUBSCRIBES = /^(on|once|bind|listen\w*|subscribe\w*|observe|add\w*(Listener|Observer))$/;

/** Of those, the ones whose source is the first argument, and not the receiver. */
const TAKES_ITS_SOURCE = /^listenTo(Once)?$/;

/** Methods that take a function back from an event source, or all of its functions. */
export const UNSUBSCRIBES =
  /^(off|unbind|stopListening|un(subscribe|listen)\w*|unobserve|remove\w*(Listeners?|Observer))$/;

/** The methods of an HTTPClient, a model and a collection that start a request. */
export const SENDS_A_REQUEST = /^(send|fetch|save)$/;

/** The whole name of a function that starts a timer. The group is `Timeout` or `Interval`. */
export const TIMER_FUNCTION = /^(?:(?:global|globalThis)\.)?set(Timeout|Interval)$/;

/** The whole name of a UI factory. The group is the type, or empty if an argument names it. */
export const UI_FACTORY = /^(?:Ti\.UI(?:\.iOS|\.Android)?|Alloy\.UI|\$\.UI)\.create(\w*)$/;

/** The types from a UI factory that are no views, or may wait for the user above any window. */
export const NO_PART_OF_A_WINDOW =
  /Animation|Matrix|Attribut|Dialog|Notification|Popover|Behavior|Color/;

/** Calls that the platform keeps going until the app ends them, each with the call that does. */
export const STARTERS: ReadonlyMap<string, string> = new Map([
  ['setInterval', 'clearInterval'],
  ['setTimeout', 'clearTimeout'],
  ['registerBroadcastReceiver', 'unregisterBroadcastReceiver'],
]);

/** The methods that undo a call when they are given the same arguments, the likeliest first. */
const UNDOERS: [RegExp, string[]][] = [
  [/^(on|once)$/, ['off', 'removeListener', 'removeEventListener', 'unbind']],
  [/^bind$/, ['unbind']],
  [/^listenTo(Once)?$/, ['stopListening']],
  [/^prependListener$/, ['removeListener']],
  [/^add$/, ['remove', 'delete']],
  [/^add([A-Z]\w*)$/, ['remove$1']],
  [/^on([A-Z]\w*)$/, ['off$1']],
  [/^attach(\w*)$/, ['detach$1']],
  [/^((?:subscribe|register|watch|observe|listen)\w*)$/, ['un$1']],
];

/** Methods that end any number of subscriptions at once. */
export const UNDOES_ALL = /^(off|unbind|stopListening|removeAllListeners)$/;

/** The members of ti-anneal's controller mixin whose effect ends with the controller. */
export const OWNED_BY_THE_CONTROLLER =
  /^(listenTo|listenToOnce|setTimeout|setInterval|own|guard|bindList|bindInput|useResources)$/;

/** The methods that make a controller. */
export const CREATES_A_CONTROLLER = /^create(Controller|Widget)$/;

/** The last part of the name of a type, tag or factory that is a window, or fills the screen. */
const WINDOW = /(Window|TabGroup|Drawer|SideMenu)$/;

/** The properties through which an HTTPClient gives its reply. */
export const REPLY_PROPERTIES = [
  'responseText',
  'responseData',
  'responseXML',
  'responseDictionary',
];

/** Calls whose function runs after the caller has returned. */
export const RUNS_LATER =
  /^(setTimeout|setInterval|defer|delay|then|finally|save|fetch|destroy|create\w*Client)$/;

/** Methods that put something into a list, and those that take something off it again. */
export const ADDS_TO_A_LIST = /^(push|unshift)$/;
export const TAKES_FROM_A_LIST = /^(pop|shift|splice)$/;

/** Calls that look something up, take it out or make a new object, and so store no argument. */
export const STORES_NOTHING = new RegExp(
  '^(eval|require|indexOf|includes|has|get|delete|trigger|emit|fireEvent|off|unbind|stopListening' +
    '|clear(Timeout|Interval)|remove\\w*|create[A-Z]\\w*|is[A-Z]\\w*' +
    '|each|forEach|map|filter|find\\w*|some|every|reduce|sort|stringify|log|info|debug|warn|error)$',
);

/** The callbacks of an HTTPClient and of Backbone's sync. */
export const HANDLES_A_REPLY = /^(onload|onerror|onreadystatechange|success|error)$/;

/** Functions and methods that take a value of one type, and so show what a reply should have. */
export const TAKES_A_LIST =
  /^(isArray|each|forEach|map|filter|reject|find|findWhere|where|pluck|reduce|some|every|sortBy|groupBy|indexBy|first|last|flatten|size|reset|concat|from|eachSeries)$/;
export const TAKES_AN_OBJECT =
  /^(isObject|isPlainObject|keys|values|entries|extend|assign|defaults|pick|omit|createModel)$/;
export const TAKES_A_NUMBER =
  /^(isNumber|isNaN|isFinite|parseInt|parseFloat|Number|round|floor|ceil)$/;

/** Calls that look up a property by a name which they are given, on a model or any object. */
export const READS_BY_NAME = /^(get|has|escape|hasOwnProperty|pluck|sortBy|groupBy|indexBy)$/;

/** The methods of the DOM that look up an element or an attribute. */
export const READS_XML = /^(getElementsByTagName|getAttribute)$/;

/** Calls that look for the members of a list which have the given properties. */
export const MATCHES_PROPERTIES = /^(where|findWhere)$/;

/** Methods that look for a value in a text or a list. */
export const SEARCHES = /^(indexOf|includes|contains|startsWith|endsWith)$/;

/** The globals that every script of an app has. */
export const PLATFORM_GLOBALS = /^(Alloy|Ti|Titanium|L|_|Backbone|require|JSON)$/;

/** Calls that only look something up, or make an object that nothing else holds. */
export const GIVES_WITHOUT_EFFECT =
  /^(L|require|instance|first|last|toJSON|clone|parse|create(Model|Collection)|get(String|Object|Int|Bool|List|Double))$/;

/** The methods of a collection that give one of its members. */
export const PICKS_A_MEMBER = /^(at|get|getByCid|findWhere)$/;

/** Members that only a text has, only a number has, and that a list has. */
export const OF_A_TEXT =
  /^(split|replace(All)?|trim|to(Locale)?(Lower|Upper)Case|sub(str|string)|charAt|match|(starts|ends)With)$/;
export const OF_A_NUMBER = /^(toFixed|toPrecision)$/;
export const OF_A_LIST =
  /^(length|forEach|map|filter|find(Index)?|some|every|slice|splice|push|pop|(un)?shift|join|sort|reverse|concat|indexOf|reduce)$/;

/** `firstIsText` tells Backbone's old name for `on` from the `bind` of every function. */
export function subscribes(method: string, firstIsText: boolean): boolean {
  return method === 'bind' ? firstIsText : SUBSCRIBES.test(method);
}

/** Among the receiver and the arguments of a subscribing call, the index of the event source. */
export function sourceIndexOf(method: string): number {
  return Number(TAKES_ITS_SOURCE.test(method));
}

export function undoersOf(method: string): string[] {
  const stopper = STARTERS.get(method);
  if (stopper) return [stopper];
  const [pattern, names] = UNDOERS.find(([each]) => each.test(method)) ?? [];
  return names?.map((name) => method.replace(pattern!, name)) ?? [];
}

/** Whether a method ends a subscription or a timer, or takes something out of its holder. */
export function undoes(method: string): boolean {
  return /^(remove|off|detach|unbind|stopListening|un(subscribe|register|watch|observe|listen)|clear(Timeout|Interval)|delete$|abort$|dispose$|destroy$)/.test(
    method,
  );
}

/** Such as 'NavigationWindow'. */
export function isWindowTag(tag: string): boolean {
  return WINDOW.test(tag);
}

/** Such as 'createTabGroup'. */
export function createsAWindow(method: string): boolean {
  return method.startsWith('create') && WINDOW.test(method);
}

/** The methods that send an event to its listeners. */
export const FIRING_METHODS = [
  'trigger',
  'emit',
  'fireEvent',
  'publish',
  'dispatch',
  'fire',
  'notify',
];

/** The events of Ti's modules and of Backbone, which come without a call of the app's. */
export const FIRED_BY_THE_PLATFORM = new RegExp(
  '^(paused?|resumed?|started|close|open|focus|blur|memorywarning|keyboardframechanged|location' +
    '|heading|orientationchange|shake|battery|all|add|remove|update|reset|sort|destroy|request' +
    '|sync|fetch|error|change(:.*)?)$',
);

export const CLOSES_A_WINDOW = /^close(Window)?$/;

/** Android sets this on the `close` of a window that it is going to restore. */
export const ANDROID_RESTORES = '_closeFromActivityForcedToDestroy';

/** The only Ti objects on which iOS lets a listener be removed that is not there. */
export const FORGIVES_REMOVALS = /^Ti\.(App|Gesture)$/;
