// Which calls the watcher has to hear of: those that start or end a listener, a timer or a request,
// and those that make a view. A method's name only nominates a call. The watcher looks at the
// values, and passes over a `send` whose object is no HTTP client.
import type { NodePath, types } from '@babel/core';
import type { MarkKind } from '../../../probe/mark-names';
import { isMember } from '../../app-index/nodes';
import {
  isWindowTag,
  NO_PART_OF_A_WINDOW,
  SENDS_A_REQUEST,
  sourceIndexOf,
  subscribes,
  TIMER_FUNCTION,
  UI_FACTORY,
  UNSUBSCRIBES,
} from '../../app-index/vocabulary';
import {
  globalChain,
  globalName,
  isLasting,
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

/** Every script that can have a marked call has one of these words. */
export const MAY_BE_MARKED =
  /[Ll]isten|Observer|subscribe|observe|set(Timeout|Interval)|UI\b|\b(on|once|off|bind|unbind|send|fetch|save|animate)\b/;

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
  if (!kind || NO_PART_OF_A_WINDOW.test(kind)) return undefined;
  if (isWindowTag(kind)) return { kind: 'window', around: 'call', holder: '' };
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
  if (SENDS_A_REQUEST.test(name))
    return { kind: 'request', around: 'receiver', holder: `${textOf(callee, script)}()` };
  if (name === 'removeEventListener') return marked('removal');
  if (UNSUBSCRIBES.test(name)) return marked('wideRemoval');
  if (args.length === 0) return undefined;
  if (name === 'animate') return marked('animation', `${textOf(receiver, script)} animation`);
  if (!subscribes(name, args[0].isStringLiteral())) return undefined;
  if (sourceIndexOf(name) > 0) {
    const kind = isLasting(args[0]) ? 'lastingListenTo' : 'listenTo';
    return marked(kind, listenerOn(args[0], args[1], script));
  }
  const kind = isLasting(receiver) ? 'lastingListener' : 'listener';
  return marked(kind, listenerOn(receiver, args[0], script));
}

export function markFor(call: Call, script: Script): MarkedCall | undefined {
  const callee = unwrapped(call.get('callee') as Path);
  const args = call.get('arguments') as Path[];
  const called = globalChain(callee) ?? '';
  const [, timer] = TIMER_FUNCTION.exec(called) ?? [];
  if (timer) {
    const kind = timer === 'Timeout' ? 'timeout' : 'interval';
    return { kind, around: 'arguments', holder: `set${timer}` };
  }
  const [, view] = UI_FACTORY.exec(called) ?? [];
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
