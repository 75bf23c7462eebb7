// What the APIs of Titanium, Alloy, Backbone, Underscore and Node's emitters are called.
// These are facts about those APIs. What is only guessed from an app's own names is in guesses.ts.

/** Methods that hand a function to an event source. */
const SUBSCRIBES = /^(on|once|bind|listen\w*|subscribe\w*|observe|add\w*(Listener|Observer))$/;

/** Of those, the ones whose source is the first argument, and not the receiver. */
const TAKES_ITS_SOURCE = /^listenTo(Once)?$/;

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
const WINDOW = /(Window|TabGroup|Drawer|DrawerLayout|SideMenu)$/;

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

/** Such as 'NavigationWindow'. */
export function isWindowTag(tag: string): boolean {
  return WINDOW.test(tag);
}

/** Such as 'createTabGroup'. */
export function createsAWindow(method: string): boolean {
  return method.startsWith('create') && WINDOW.test(method);
}
