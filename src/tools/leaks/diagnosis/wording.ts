// A retaining path in the user's words.
import { positionOf } from '../../build/frames';
import { type SourcePosition, placeOf } from '../../build/positions';
import type { Hop } from '../../heap/reach';
import type { Holder } from '../report';
import type { AppHeap } from './app-heap';
import type { Link } from './links';

function writtenAt(heap: AppHeap, node: number): SourcePosition | undefined {
  const frame = heap.locate(node);
  return frame && positionOf(heap.suspect.compiled, frame);
}

/** How JavaScript spells a step: '.name', '[…]', or not at all if it is inside the engine. */
function accessor({ graph }: AppHeap, { edge }: Hop): string {
  const type = graph.edgeType(edge);
  const name = graph.edgeName(edge);
  if (type === 'property' && /^[A-Za-z_$][\w$]*$/.test(name)) return `.${name}`;
  return type === 'property' || type === 'element' || name === 'table' ? '[…]' : '';
}

/**
 * An expression for the place that holds the object at `end`, from the nearest thing that has a
 * name.
 */
function expressionFor(
  heap: AppHeap,
  path: Hop[],
  end: number,
  skipsOwnName: boolean,
): string | undefined {
  const { graph } = heap;
  let tail = '';
  for (let at = end; at >= 0; at--) {
    const { node, edge } = path[at];
    const name = heap.known.get(node)?.name;
    if (name && !(skipsOwnName && at === end)) return name + tail;
    if (graph.edgeType(edge) === 'context') {
      const closure = path
        .slice(0, at)
        .reverse()
        .find((hop) => graph.type(hop.node) === 'closure');
      const file =
        closure &&
        (writtenAt(heap, closure.node)?.file ??
          graph.locate(closure.node)?.file.replace(/^.*[/\\](?=node_modules)|^.*[/\\]/, ''));
      return `${graph.edgeName(edge)}${tail}${file ? ` in ${file}` : ''}`;
    }
    const script =
      accessor(heap, path[at]) === '.exports' && at > 0
        ? graph.text(path[at - 1].node, 'filename')
        : undefined;
    if (script)
      return `require('${script.replace(/^.*\/node_modules\/|(\/index)?\.js$/g, '')}')${tail}`;
    tail = accessor(heap, path[at]) + tail;
  }
  return undefined;
}

/** For a holder that has no name: the timer, listener or function that leads to it. */
function nearestLead(heap: AppHeap, path: Hop[], end: number): string {
  let tail = '';
  for (const hop of path.slice(0, end + 1).reverse()) {
    const lead = heap.known.get(hop.node)?.note.hold?.description;
    if (lead) return lead;
    tail = accessor(heap, hop) + tail;
  }
  return `Titanium's own ${tail.split('.').slice(-2).join('.') || 'state'}`;
}

/** An expression for the object at `end`, which is one of the two ends of a link. */
export function expressionOfHolder(heap: AppHeap, path: Hop[], link: Link, end: number): string {
  return (
    expressionFor(heap, path, end, end === link.held) ??
    (link.use?.site.operands[0] || nearestLead(heap, path, end))
  );
}

export function describeHolder({ type, name, event }: Holder): string {
  if (type === 'promise') return `pending promise ${name}`;
  const isListener = type === 'listener' || type === 'subscription' || type === 'binding';
  return isListener ? `${name} ${event ? `'${event}' ` : ''}listener` : name;
}

export function describeNode(heap: AppHeap, node: number): string | undefined {
  const { graph } = heap;
  const written = writtenAt(heap, node);
  if (!written) return heap.known.get(node)?.name;
  if (graph.type(node) !== 'closure') return `suspended async function (${placeOf(written)})`;
  const name = graph.name(node);
  if (written.file.endsWith('.xml')) return `function that Alloy generated (${placeOf(written)})`;
  return `${name ? `function ${name}` : 'closure'} (${placeOf(written)})`;
}

/**
 * The app's functions, controllers and views from the held object on, each with the variable or
 * property that leads to it.
 */
export function stepsOf(heap: AppHeap, path: Hop[], { held }: Link): string[] {
  const steps: string[] = [];
  let way = '';
  let previous = heap.known.get(path[held - 1]?.node);
  for (const hop of path.slice(held)) {
    const known = heap.known.get(hop.node);
    if (known && known === previous) continue;
    previous = known;
    if (heap.graph.edgeType(hop.edge) === 'context') way = heap.graph.edgeName(hop.edge);
    else if (way) way += accessor(heap, hop);
    const step = describeNode(heap, hop.node);
    if (!step) continue;
    steps.push(way && hop !== path[held] && steps.length > 0 ? `${step}, as ${way}` : step);
    way = '';
  }
  return steps;
}
