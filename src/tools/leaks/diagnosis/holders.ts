// What has the link that is to blame, as typed facts.
import { OWNED_BY_THE_CONTROLLER } from '../../app-index/vocabulary';
import { basesOf, controllerOf, controllerScripts, nameOfInstance } from '../../build/controllers';
import { positionOf } from '../../build/frames';
import type { Hop } from '../../heap/reach';
import type { LinkFacts, Mechanism } from '../../kinds/kind';
import type { Member } from '../census';
import type { Held, Holder } from '../report';
import type { AppHeap } from './app-heap';
import type { Link } from './links';
import { expressionOfHolder } from './wording';

export const THE_TEST: Holder = { type: 'test', name: 'The test itself, or its config file' };

function mechanismOf(heap: AppHeap, path: Hop[], link: Link, isInMarkup: boolean): Mechanism {
  const { hold, use, holder } = link;
  if (hold) return hold.kind;
  if (use?.site.subscribes) return isInMarkup ? 'binding' : 'subscription';
  const kind = use?.site.kind;
  if (kind === 'variable' || kind === 'property') return kind;
  return use && heap.graph.name(path[holder].node) === 'Promise' ? 'promise' : 'call';
}

export function holderOf(heap: AppHeap, path: Hop[], link: Link, isInMarkup: boolean): Holder {
  const { hold, use, holder, held } = link;
  const type = mechanismOf(heap, path, link, isInMarkup);
  if (hold) return { type, name: hold.source ?? hold.description, event: hold.event };
  const isAssigned = !use || type === 'variable' || type === 'property';
  const name = expressionOfHolder(heap, path, link, isAssigned ? held : holder);
  return { type, name, event: use?.site.subscribes ? use.label : undefined };
}

/** The object that the link leads to. The platform's own record of a hold is passed over. */
export function heldOf(heap: AppHeap, nodes: number[]): Held {
  for (const node of nodes) {
    const frame = heap.locate(node);
    const { member, name = '' } = heap.known.get(node) ?? {};
    const position = frame && positionOf(heap.suspect.compiled, frame);
    if (frame) return { type: 'function', name: heap.graph.name(node), ...position };
    if (member?.kind === 'controller')
      return { type: 'controller', name: nameOfInstance(member.ref.deref() as object) };
    if (member) return { type: member.kind === 'view' ? 'view' : 'object', name };
  }
  return { type: 'object', name: '' };
}

/** The kept controller that inherits the link from a base, and has a view of its own. */
function derivedAmong(heap: AppHeap, { stack }: Link, members: Member[]): string | undefined {
  const { compiled } = heap.suspect;
  const base = controllerOf(stack[0]?.file ?? '');
  const scripts = controllerScripts(compiled);
  return members
    .filter(({ kind }) => kind === 'controller')
    .map(({ ref }) => nameOfInstance(ref.deref() as object))
    .find((name) => base !== undefined && basesOf(compiled, scripts.get(name)).includes(base));
}

export function factsOf(
  heap: AppHeap,
  { path, link, isOutside }: { path: Hop[]; link: Link; isOutside: boolean },
  members: Member[],
  isInMarkup: boolean,
): LinkFacts {
  const mechanism = mechanismOf(heap, path, link, isInMarkup);
  const [innermost] = link.stack;
  const site = link.use?.site ?? (innermost && heap.suspect.tracer.sources.callAt(innermost));
  const isOnGlobal = heap.known.get(path[link.held - 1]?.node)?.name === 'global';
  const isInController = heap.known.get(path[link.holder]?.node)?.member?.kind === 'controller';
  return {
    mechanism,
    isListedByAlloy: isInController && site?.name === 'addListener',
    holder: holderOf(heap, path, link, isInMarkup).name,
    isOutside,
    isOwnedByController: site?.operands[0] === '$' && OWNED_BY_THE_CONTROLLER.test(site.name),
    undeclared: mechanism === 'variable' && isOnGlobal ? site?.name : undefined,
    derivedBy: mechanism === 'binding' ? derivedAmong(heap, link, members) : undefined,
  };
}
