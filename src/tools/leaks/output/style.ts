import { Markup } from './markup';

export const STYLE = new Markup(`
  :root {
    color-scheme: light dark;
    --page: #f6f7f9; --card: #fff; --ink: #1c2330; --soft: #5b6577; --rule: #dde1e8;
    --bad: #c0312b; --good: #1c7a45; --warn: #946200;
    --mono: ui-monospace, Menlo, Consolas, monospace;
  }
  @media (prefers-color-scheme: dark) {
    :root {
      --page: #14181f; --card: #1d232d; --ink: #e6e9ef; --soft: #9aa4b5; --rule: #333c4b;
      --bad: #ff7b72; --good: #56d38a; --warn: #e3b341;
    }
  }
  body { margin: 0 auto; max-width: 64rem; padding: 1.5rem; }
  body { background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
  h1 { margin: 0; font-size: 1.5rem; }
  h2 { margin: 1.5rem 0 .5rem; font-size: 1.1rem; }
  h3 { margin: 0; font-size: 1rem; }
  h3, pre, ol { font-family: var(--mono); }
  h1, h3, p, li, td { overflow-wrap: anywhere; }
  p { margin: .4rem 0; }
  .soft, th, figcaption { color: var(--soft); }
  summary { margin: .5rem 0; cursor: pointer; }

  article, table, .sheet { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; }
  article { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; margin-bottom: .75rem; padding: 1rem; }
  article > div { flex: 1 1 26rem; min-width: 0; }
  pre { margin: .5rem 0; padding: .4rem .6rem; overflow-x: auto; font-size: .85rem; }
  pre { background: var(--page); border-left: 3px solid var(--bad); }
  ol { margin: .5rem 0; padding: 0; list-style: none; font-size: .85rem; }
  ol li + li::before { content: '→ '; margin-left: 1rem; color: var(--soft); }

  figure { flex: 0 1 20rem; margin: 0; }
  figcaption { font-size: .8rem; }
  figure svg { width: 100%; }
  figure text { fill: var(--soft); font-size: 11px; }
  figure line { stroke: var(--rule); }
  figure rect { fill: var(--bad); }

  .sheet { max-height: 44rem; padding: .75rem; overflow: auto; }
  .map { display: block; }
  .map text { font: 12px var(--mono); text-anchor: middle; fill: var(--ink); }
  .way polyline { fill: none; stroke: var(--soft); opacity: .5; }
  .way polygon { fill: var(--soft); }
  .way text { fill: var(--soft); paint-order: stroke; stroke: var(--card); stroke-width: 6px; }
  .screen rect { fill: var(--card); stroke: var(--soft); stroke-width: 1.5; }
  .screen.clean rect { stroke: var(--good); }
  .screen.error rect { stroke: var(--warn); }
  .screen.leaked rect { fill: var(--bad); stroke: var(--ink); }
  .screen.leaked text { fill: var(--card); font-weight: 600; }
  .screen.directly rect { stroke-dasharray: 5 3; }

  table { width: 100%; border-spacing: 0; }
  th, td { padding: .3rem 1rem; text-align: left; }
  td { border-top: 1px solid var(--rule); }
  :is(th, td):is(:nth-child(3), :nth-child(4)) { text-align: right; font-variant-numeric: tabular-nums; }
  .good td:last-child { color: var(--good); }
  .bad td:last-child { color: var(--bad); font-weight: 600; }
  .warn td:last-child { color: var(--warn); }
`);
