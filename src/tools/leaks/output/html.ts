import { placeOf } from '../../build/positions';
import { drawHolds } from '../native/section';
import type { Report, ScreenReport } from '../report';
import { drawMap } from './map';
import { html, type Markup } from './markup';
import { failuresOf, notesOf, reasonsOf, type Section, sectionsOf } from './notes';
import { plot } from './plot';
import { STYLE } from './style';
import {
  callersOf,
  type Cause,
  causesOf,
  conclusionOf,
  costOf,
  count,
  isPlainlyClean,
  repliesOf,
  screenList,
  screensThatRan,
  TABLE_HEADER,
  tableRow,
  thoroughnessOf,
} from './summary';

/** A longer list is folded. */
const MOST_ITEMS = 10;

function figureOf({ leak, screens }: Cause): Markup | '' {
  const screen = screens.find(({ leaks }) => leaks.includes(leak)) as ScreenReport;
  if (leak.objectsPerVisit === 0 || screen.objectsAfterVisit.length < 2) return '';
  return html`<figure>
    <figcaption>Controllers and views in memory: ${screenList([screen])}</figcaption>
    ${plot(screen.objectsAfterVisit)}
  </figure>`;
}

function causeCard(cause: Cause): Markup {
  const { leak, screens } = cause;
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
      ${leak.steps.length > 0 ? html`<p><b>Steps:</b> ${leak.steps.join(' → ')}</p>` : ''}
      ${repliesOf(leak).map((reply) => html`<p><b>Reply:</b> ${reply}</p>`)}
      <p>${costOf(leak)}</p>
      <p><b>Fix:</b> ${leak.fix}</p>
    </div>
    ${figureOf(cause)}
  </article>`;
}

function toneOf({ status, passed }: ScreenReport): string {
  if (passed) return status === 'clean' ? 'good' : 'soft';
  return status === 'error' ? 'warn' : 'bad';
}

function tableOf(screens: ScreenReport[]): Markup | '' {
  if (screens.length === 0) return '';
  const rowOf = (screen: ScreenReport): Markup =>
    html`<tr class="${toneOf(screen)}">
      ${tableRow(screen).map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<table>
    <tr>
      ${TABLE_HEADER.map((title) => html`<th>${title}</th>`)}
    </tr>
    ${screens.map(rowOf)}
  </table>`;
}

function screensOf(report: Report): Markup | '' {
  const screens = screensThatRan(report);
  const clean = screens.filter(isPlainlyClean);
  if (screens.length === 0) return '';
  return html`<h2>What survived</h2>
    ${tableOf(screens.filter((screen) => !isPlainlyClean(screen)))}
    <details>
      <summary>${count(clean.length, 'clean screen')}</summary>
      ${tableOf(clean)}
    </details>`;
}

function mapsOf(report: Report): Markup[] {
  const screens = report.explored ? screensThatRan(report) : [];
  return [...new Set(screens.map(({ platform }) => platform))].map((platform) => {
    const isHere = (each: { platform: string }): boolean => each.platform === platform;
    return html`<h2>The app as explored on ${platform}</h2>
      <p class="soft">
        A filled box leaks, and ✕ counts its causes. A dashed one was not reached from the launch,
        and was opened directly.
      </p>
      <div class="sheet">${drawMap(screens.filter(isHere), report.passages.filter(isHere))}</div>`;
  });
}

function listOf(items: string[], isFolded: boolean): Markup | '' {
  if (items.length === 0) return '';
  const list = html`<ul>
    ${items.map((item) => html`<li>${item}</li>`)}
  </ul>`;
  if (!isFolded) return list;
  return html`<details>
    <summary>${count(items.length, 'item')}</summary>
    ${list}
  </details>`;
}

function sectionOf({ title, items, folded = [] }: Section): Markup | '' {
  if (items.length + folded.length === 0) return '';
  return html`<h2>${title}</h2>
    ${listOf(items, items.length > MOST_ITEMS)} ${listOf(folded, true)}`;
}

/** One page that loads nothing and runs no script. */
export function formatHtml(report: Report): string {
  const causes = causesOf(report);
  const sections = [
    {
      title: 'Not checked, or not as expected',
      items: [...failuresOf(report), ...reasonsOf(report)],
    },
    ...sectionsOf(report, true),
    { title: 'Notes', items: notesOf(report) },
  ];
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
          ${conclusionOf(report)} ${thoroughnessOf(report)}
          <span class="soft">Each screen was visited ${report.cycles} times on the headless Titanium.</span>
        </p>
        ${
          causes.length > 0
            ? html`<h2>Causes, the dearest first</h2>
                ${causes.map(causeCard)}`
            : ''
        }
        ${drawHolds(report.nativeHolds)} ${mapsOf(report)} ${screensOf(report)} ${sections.map(sectionOf)}
      </body>
    </html>`.text;
}
