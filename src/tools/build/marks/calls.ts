// Which calls the watcher has to hear of: those that start or end a listener, a timer or a request,
// and those that make a view. A method's name only nominates a call. The watcher looks at the
// values, and passes over a `send` whose object is no HTTP client.
import type { NodePath, types } from '@babel/core';
import type { MarkKind } from '../../../probe/mark-names';
import {
  globalChain,
  globalName,
  isLasting,
  isMember,
  memberName,
  objectOf,
  unwrapped,
  usesOf,
} from './origins';

type Path = NodePath<types.Node>;
export type Call = NodePath<types.CallExpression | types.OptionalCallExpression>;

export interface MarkedCall {
  kind: MarkKind;
  /** What the mark is put around. */
  around: 'arguments' | 'receiver' | 'call';
  /** What a report calls the thing that the call starts. */
  holder: string;
  /** The object of the method, if the watcher needs it along with the arguments. */
  receiver?: Path;
}

/** What the rules need to know of the script. */
export interface Script {
  code: string;
  isController: boolean;
  /** The members of `$` that the script assigns, and which may therefore be anything. */
  assigned: Set<string>;
}

const SUBSCRIBING = /^(on|once|bind|subscribe\w*|observe|add\w*(Listener|Observer))$/;
const LISTENING = /^listenTo(Once)?$/;
const UNSUBSCRIBING =
  /^(off|unbind|stopListening|unsubscribe\w*|unobserve|remove\w*(Listeners?|Observer))$/;
const REQUESTING = /^(send|fetch|save)$/;
const TIMER = /^(?:(?:global|globalThis)\.)?set(Timeout|Interval)$/;
const VIEW_FACTORY = /^(?:Ti\.UI(?:\.iOS|\.Android)?|Alloy\.UI|\$\.UI)\.create(\w*)$/;
const WINDOW = /(Window|TabGroup)$/;
/** Not views, or ones that may wait for the user after their screen has closed. */
const NOT_FOLLOWED = /Animation|Matrix|Attribut|Dialog|Notification|Popover|Behavior|Color/;

/** Every script that can have a marked call has one of these words. */
export const MAY_BE_MARKED =
  /Listen|listenTo|Observer|subscribe|observe|set(Timeout|Interval)|UI\b|\b(on|once|off|bind|unbind|send|fetch|save|animate)\b/;

const LONGEST_TEXT = 60;

function textOf({ node }: Path, { code }: Script): string {
  const text = code.slice(node.start!, node.end!).replace(/\s+/g, ' ');
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
}

function listenerOn(source: Path, event: Path | undefined, script: Script): string {
  const name = event?.isStringLiteral() ? ` '${event.node.value}'` : '';
  return `${textOf(source, script)}${name} listener`;
}

/** `$.button` or `$.getView()`: a listener there goes with the screen. */
function isOwnView(path: Path, script: Script): boolean {
  const member = path.isCallExpression() ? path.get('callee') : path;
  const name = memberName(member);
  if (!script.isController || !name || globalName(objectOf(member)) !== '$') return false;
  return member === path ? !script.assigned.has(name) : name === 'getView';
}

function viewCall(kindName: string, args: Path[], script: Script): MarkedCall | undefined {
  // `$.UI.create('Label')` names the kind in an argument.
  const kind = kindName || args.find((arg) => arg.isStringLiteral())?.node.value;
  if (!kind || NOT_FOLLOWED.test(kind)) return undefined;
  if (WINDOW.test(kind)) return { kind: 'window', around: 'call', holder: '' };
  return script.isController ? { kind: 'view', around: 'call', holder: '' } : undefined;
}

function methodCall(callee: Path, args: Path[], script: Script): MarkedCall | undefined {
  const name = memberName(callee) ?? '';
  const receiver = objectOf(callee);
  const marked = (kind: MarkKind, holder = ''): MarkedCall => ({
    kind,
    around: 'arguments',
    holder,
    receiver,
  });
  if (name.endsWith('EventListener') && isOwnView(unwrapped(receiver), script)) return undefined;
  if (REQUESTING.test(name))
    return { kind: 'request', around: 'receiver', holder: `${textOf(callee, script)}()` };
  if (name === 'removeEventListener') return marked('removal');
  if (UNSUBSCRIBING.test(name)) return marked('wideRemoval');
  if (args.length === 0) return undefined;
  if (name === 'animate') return marked('animation', `${textOf(receiver, script)} animation`);
  if (LISTENING.test(name)) {
    const kind = isLasting(args[0]) ? 'lastingListenTo' : 'listenTo';
    return marked(kind, listenerOn(args[0], args[1], script));
  }
  // Backbone's old name for `on` is also a method of every function.
  if (!SUBSCRIBING.test(name) || (name === 'bind' && !args[0].isStringLiteral())) return undefined;
  const kind = isLasting(receiver) ? 'lastingListener' : 'listener';
  return marked(kind, listenerOn(receiver, args[0], script));
}

export function markFor(call: Call, script: Script): MarkedCall | undefined {
  const callee = unwrapped(call.get('callee') as Path);
  const args = call.get('arguments') as Path[];
  const called = globalChain(callee) ?? '';
  const [, timer] = TIMER.exec(called) ?? [];
  if (timer) {
    const kind = timer === 'Timeout' ? 'timeout' : 'interval';
    return { kind, around: 'arguments', holder: `set${timer}` };
  }
  const [, view] = VIEW_FACTORY.exec(called) ?? [];
  if (view !== undefined) return viewCall(view, args, script);
  return isMember(callee) ? methodCall(callee, args, script) : undefined;
}

/** Whether the app takes a function's text, as for a web view's `evalJS`. No mark could run there. */
export function isReadAsText(fn: Path): boolean {
  return usesOf(fn).some(({ parentPath }) => {
    const parent = parentPath!;
    if (parent.isTemplateLiteral() || memberName(parent) === 'toString') return true;
    if (parent.isCallExpression()) return globalName(parent.get('callee')) === 'String';
    return parent.isBinaryExpression({ operator: '+' });
  });
}
