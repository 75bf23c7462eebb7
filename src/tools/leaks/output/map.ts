// Draws the app as explored: a box for each screen, and an arrow for each way between two.
import type * as Dagre from '@dagrejs/dagre';
import { load } from '../../build/kit';
import type { Passage, ScreenReport } from '../report';
import { html, type Markup } from './markup';

type Point = { x: number; y: number };

/** The width of a letter in the map's monospaced font, which is 12 pixels high. */
const LETTER = 7.3;
const BOX_HEIGHT = 28;
const LONGEST_LABEL = 30;
const MOST_ARROWS_PER_SCREEN = 2;
const ARROW = { length: 8, angle: 0.4 };

const round = (number: number): number => Math.round(number * 10) / 10;
const listOf = (points: Point[]): string =>
  points.map(({ x, y }) => `${round(x)},${round(y)}`).join(' ');

function labelOf({ steps }: Passage): string {
  const last = steps.at(-1) ?? 'contains';
  return last.length > LONGEST_LABEL ? `${last.slice(0, LONGEST_LABEL)}…` : last;
}

function captionOf(name: string, screen?: ScreenReport): string {
  if (screen?.status === 'error') return `${name} ?`;
  return screen?.leaks.length ? `${name} ✕${screen.leaks.length}` : name;
}

function arrowHead([from, tip]: Point[]): Point[] {
  const direction = Math.atan2(tip.y - from.y, tip.x - from.x);
  const corner = (turn: number): Point => ({
    x: tip.x - ARROW.length * Math.cos(direction + turn),
    y: tip.y - ARROW.length * Math.sin(direction + turn),
  });
  return [tip, corner(ARROW.angle), corner(-ARROW.angle)];
}

function arrow(passage: Passage, { points, x, y }: Dagre.GraphEdge): Markup {
  return html`<g class="way">
    <title>${passage.from} → ${passage.to}: ${passage.steps.join(' → ') || 'contains it'}</title>
    <polyline points="${listOf(points)}" />
    <polygon points="${listOf(arrowHead(points.slice(-2)))}" />
    <text x="${round(x)}" y="${round(y + 4)}">${labelOf(passage)}</text>
  </g>`;
}

function box(name: string, screen: ScreenReport | undefined, { x, y, width }: Dagre.Node): Markup {
  const classes = ['screen', screen?.status, screen?.reached].filter(Boolean).join(' ');
  const places = screen?.leaks.map(({ file, line }) => `${file}:${line}`) ?? [];
  return html`<g class="${classes}">
    <title>${[`${name}: ${screen?.status ?? 'not checked here'}`, ...places].join('\n')}</title>
    <rect
      x="${round(x - width / 2)}"
      y="${round(y - BOX_HEIGHT / 2)}"
      width="${round(width)}"
      height="${BOX_HEIGHT}"
      rx="6"
    />
    <text x="${round(x)}" y="${round(y + 4)}">${captionOf(name, screen)}</text>
  </g>`;
}

/** With a menu on every screen, all arrows would hide the map. Then each screen gets its first. */
function thinOut(passages: Passage[]): Passage[] {
  const firsts = new Map<string, Passage>();
  for (const passage of passages) if (!firsts.has(passage.to)) firsts.set(passage.to, passage);
  return passages.length > firsts.size * MOST_ARROWS_PER_SCREEN ? [...firsts.values()] : passages;
}

export function drawMap(screens: ScreenReport[], allPassages: Passage[]): Markup {
  const passages = thinOut(allPassages);
  const dagre = load('@dagrejs/dagre') as typeof Dagre;
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 8, ranksep: 36, marginx: 8, marginy: 8 });
  const byName = new Map(screens.map((screen) => [screen.controller, screen]));
  const names = [...new Set([...byName.keys(), ...passages.flatMap(({ from, to }) => [from, to])])];
  // The layout keeps its nodes in a plain object, where a name such as 'constructor' would clash.
  const ids = new Map(names.map((name, index) => [name, `screen ${index}`]));
  const idOf = (name: string): string => ids.get(name) as string;

  for (const name of names) {
    graph.setNode(idOf(name), {
      width: captionOf(name, byName.get(name)).length * LETTER + 20,
      height: BOX_HEIGHT,
    });
  }
  for (const passage of passages) {
    graph.setEdge(idOf(passage.from), idOf(passage.to), {
      width: labelOf(passage).length * LETTER,
      height: 14,
      labelpos: 'c',
    });
  }
  dagre.layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return html`<svg
    class="map"
    width="${Math.ceil(width)}"
    viewBox="0 0 ${Math.ceil(width)} ${Math.ceil(height)}"
    role="img"
    aria-label="The screens, and the steps between them"
  >
    ${passages.map((passage) => arrow(passage, graph.edge(idOf(passage.from), idOf(passage.to))))}
    ${names.map((name) => box(name, byName.get(name), graph.node(idOf(name))))}
  </svg>`;
}
