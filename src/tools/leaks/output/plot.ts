import { html, type Markup } from './markup';

const [WIDTH, HEIGHT] = [320, 150];
const [LEFT, TOP, BASE] = [40, 10, 130];

/** A bar for each visit. */
export function plot(counts: number[]): Markup {
  const most = counts.reduce((a, b) => Math.max(a, b), 1);
  const step = (WIDTH - LEFT) / counts.length;
  const bars = counts.map((count, index) => {
    const height = (count / most) * (BASE - TOP);
    const [x, y, width, tall] = [
      LEFT + (index + 0.1) * step,
      BASE - height,
      step * 0.8,
      height,
    ].map((number) => number.toFixed(2));
    return html`<rect x="${x}" y="${y}" width="${width}" height="${tall}"
      ><title>${count} after visit ${index + 1}</title></rect
    >`;
  });
  const rule = (y: number, label: number): Markup =>
    html`<line x1="${LEFT}" x2="${WIDTH}" y1="${y}" y2="${y}" /><text
        x="${LEFT - 6}"
        y="${y + 4}"
        text-anchor="end"
        >${label}</text
      >`;
  const summary = `${counts[0]} after the first visit, ${counts[counts.length - 1]} after the last`;
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${summary}">
    ${rule(TOP, most)}${rule(BASE, 0)}${bars}
    <text x="${LEFT}" y="${HEIGHT - 4}">after visit 1</text>
    <text x="${WIDTH}" y="${HEIGHT - 4}" text-anchor="end">${counts.length}</text>
  </svg>`;
}
