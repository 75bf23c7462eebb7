import { placeOf } from '../../build/positions';
import type { Report, ScreenReport } from '../report';
import { html, type Markup } from './markup';
import { plot } from './plot';
import {
  callersOf,
  type Cause,
  causesOf,
  conclusionOf,
  costOf,
  notesOf,
  remarksOf,
  screenList,
  TABLE_HEADER,
  tableRow,
} from './summary';

const STYLE = html`
  :root { color-scheme: light dark; } :root { --page: #f6f7f9; --card: #fff; --ink: #1c2330; --soft:
  #5b6577; --rule: #dde1e8; --bad: #c0312b; --good: #1c7a45; --warn: #946200; } @media
  (prefers-color-scheme: dark) { :root { --page: #14181f; --card: #1d232d; --ink: #e6e9ef; --soft:
  #9aa4b5; --rule: #333c4b; --bad: #ff7b72; --good: #56d38a; --warn: #e3b341; } } body { margin: 0
  auto; max-width: 64rem; padding: 1.5rem; background: var(--page); color: var(--ink); font:
  15px/1.5 system-ui, sans-serif; } h1 { margin: 0; font-size: 1.5rem; } h2 { margin: 1.5rem 0
  .5rem; font-size: 1.1rem; } h3 { margin: 0; font-size: 1rem; } h3, pre, ol { font-family:
  ui-monospace, Menlo, Consolas, monospace; } h1, h3, p, li, td { overflow-wrap: anywhere; } p {
  margin: .4rem 0; } .soft, th, figcaption { color: var(--soft); } article, table { background:
  var(--card); border: 1px solid var(--rule); border-radius: 8px; } article { display: flex;
  flex-wrap: wrap; gap: 1rem 1.5rem; margin-bottom: .75rem; padding: 1rem; } article > div { flex: 1
  1 26rem; min-width: 0; } pre { margin: .5rem 0; padding: .4rem .6rem; overflow-x: auto;
  background: var(--page); border-left: 3px solid var(--bad); font-size: .85rem; } ol { margin:
  .5rem 0; padding: 0; list-style: none; font-size: .85rem; } ol li + li::before { content: '→ ';
  margin-left: 1rem; color: var(--soft); } figure { flex: 0 1 20rem; margin: 0; } figcaption {
  font-size: .8rem; } svg { width: 100%; } svg text { fill: var(--soft); font-size: 11px; } svg line
  { stroke: var(--rule); } svg rect { fill: var(--bad); } table { width: 100%; border-spacing: 0; }
  th, td { padding: .3rem 1rem; text-align: left; } td { border-top: 1px solid var(--rule); }
  :is(th, td):is(:nth-child(3), :nth-child(4)) { text-align: right; font-variant-numeric:
  tabular-nums; } .good td:last-child { color: var(--good); } .bad td:last-child { color:
  var(--bad); font-weight: 600; } .warn td:last-child { color: var(--warn); }
`;

function causeCard({ leak, screens }: Cause): Markup {
  const callers = callersOf(leak);
  return html`<article>
    <div>
      <h3>${placeOf(leak)}</h3>
      <pre>${leak.code}</pre>
      <ol>
        ${leak.path.map((step) => html`<li>${step}</li>`)}
      </ol>
      ${callers.length > 0 ? html`<p class="soft">Through ${callers.join(', ')}</p>` : ''}
      <p class="soft">Screens: ${screenList(screens)}</p>
      <p>${costOf(leak)}</p>
      <p><b>Fix:</b> ${leak.fix}</p>
    </div>
    <figure>
      <figcaption>Controllers and views in memory: ${screenList(screens.slice(0, 1))}</figcaption>
      ${plot(screens[0].objectsAfterVisit)}
    </figure>
  </article>`;
}

function screenRow(screen: ScreenReport): Markup {
  const { status, passed } = screen;
  const tone = passed
    ? status === 'clean'
      ? 'good'
      : 'soft'
    : status === 'error'
      ? 'warn'
      : 'bad';
  return html`<tr class="${tone}">
    ${tableRow(screen).map((cell) => html`<td>${cell}</td>`)}
  </tr>`;
}

/** One page that loads nothing and runs no script. */
export function formatHtml(report: Report): string {
  const [causes, notes] = [causesOf(report), [...remarksOf(report), ...notesOf(report)]];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'"
        />
        <title>Leaks in ${report.project}</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        <h1>Leaks in ${report.project}</h1>
        <p>
          ${conclusionOf(report)}
          <span class="soft"
            >Each screen was opened and closed ${report.cycles} times on the headless
            Titanium.</span
          >
        </p>
        ${
          causes.length > 0
            ? html`<h2>Causes</h2>
                ${causes.map(causeCard)}`
            : ''
        }
        <h2>What survived</h2>
        <table>
          <tr>
            ${TABLE_HEADER.map((title) => html`<th>${title}</th>`)}
          </tr>
          ${report.screens.map(screenRow)}
        </table>
        ${
          notes.length > 0
            ? html`<h2>Notes</h2>
                <ul>
                  ${notes.map((note) => html`<li>${note}</li>`)}
                </ul>`
            : ''
        }
      </body>
    </html> `.text;
}
