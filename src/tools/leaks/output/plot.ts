import { html, type Markup } from './markup';

const WIDTH = 320;
const HEIGHT = 150;
/** The edges of the area that the bars stand in. */
const LEFT = 40;
const TOP = 10;
const BASE = 130;

function rule(y: number, label: number): Markup {
  return html`<line x1="${LEFT}" x2="${WIDTH}" y1="${y}" y2="${y}"/>
    <text x="${LEFT - 6}" y="${y + 4}" text-anchor="end">${label}</text>`;
}

/** A bar for each visit. */
export function plot(counts: number[]): Markup {
  const most = counts.reduce((a, b) => Math.max(a, b), 1);
  const step = (WIDTH - LEFT) / counts.length;
  const bars = counts.map((count, index) => {
    const height = (count / most) * (BASE - TOP);
    const x = (LEFT + (index + 0.1) * step).toFixed(2);
    const y = (BASE - height).toFixed(2);
    return html`<rect x="${x}" y="${y}" width="${(step * 0.8).toFixed(2)}" height="${height.toFixed(2)}">
      <title>${count} after visit ${index + 1}</title>
    </rect>`;
  });
  const summary = `${counts[0]} after the first visit, ${counts[counts.length - 1]} after the last`;
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${summary}">
    ${rule(TOP, most)}${rule(BASE, 0)}${bars}
    <text x="${LEFT}" y="${HEIGHT - 4}">after visit 1</text>
    <text x="${WIDTH}" y="${HEIGHT - 4}" text-anchor="end">${counts.length}</text>
  </svg>`;
}
