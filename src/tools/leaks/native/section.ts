// The report's section on native holds: as data, grouped by rule, and in words.
import { placeOf } from '../../build/positions';
import { NATIVE_RULES, type NativeRule, type NativeRuleId } from '../../headless/holds/rules';
import { html, type Markup } from '../output/markup';
import { type FoundHold, type HoldSite, mergeHolds, placeOfHold } from './holds';

/** The lines of an app that one rule applies to. */
export interface HoldGroup extends NativeRule {
  rule: NativeRuleId;
  sites: HoldSite[];
  /** False if the config file has `nativeHolds: 'fail'`. */
  passed: boolean;
}

const TITLE = 'Held by native code';
const MOST_SITES = 5;
const MOST_CALLERS = 3;

export function groupHolds(holds: readonly FoundHold[], fails: boolean): HoldGroup[] {
  const groups = new Map<NativeRuleId, HoldGroup>();
  for (const { rule, ...site } of mergeHolds(holds)) {
    const group = groups.get(rule) ?? { rule, ...NATIVE_RULES[rule], sites: [], passed: !fails };
    group.sites.push(site);
    groups.set(rule, group);
  }
  return [...groups.values()];
}

export const failsForHolds = (groups: readonly HoldGroup[] = []): boolean =>
  groups.some(({ passed }) => !passed);

function caveatOf(groups: readonly HoldGroup[]): string {
  const effect = failsForHolds(groups)
    ? "They fail the check because nativeHolds is 'fail'."
    : "They fail nothing unless nativeHolds is 'fail'.";
  return `These rest on a reading of the SDK's source, and were not seen on a device. ${effect}`;
}

function describeSite(site: HoldSite): string {
  const place = placeOfHold(site);
  const others = [...new Set(site.stack.map(placeOf))].filter((each) => each !== place);
  const callers = others.length > 0 ? `, through ${others.slice(0, MOST_CALLERS).join(', ')}` : '';
  const times = site.count === 1 ? 'once' : `${site.count} times`;
  return `${place || 'Outside the project'}: ${site.subject}, ${times}${callers}`;
}

function linesOf(group: HoldGroup, showsAll: boolean): string[] {
  const sites = showsAll ? group.sites : group.sites.slice(0, MOST_SITES);
  const rest = group.sites.length - sites.length;
  const details = [
    ...sites.map(describeSite),
    ...(rest > 0 ? [`and ${rest} more, which --all lists`] : []),
    `Why: ${group.cause} See ${group.sdkFile}.`,
    `Fix: ${group.remedy}`,
  ];
  return [`${group.title} (${group.rule})`, ...details.map((line) => `  ${line}`)];
}

/** Empty if there are none. With `showsAll`, no list is cut short. */
export function formatHolds(groups: readonly HoldGroup[] = [], showsAll = true): string {
  if (groups.length === 0) return '';
  const lines = [caveatOf(groups), ...groups.flatMap((group) => linesOf(group, showsAll))];
  return [`${TITLE}:`, ...lines.map((line) => `  ${line}`)].join('\n');
}

function cardOf({ rule, title, sites, cause, sdkFile, remedy }: HoldGroup): Markup {
  return html`<article>
    <div>
      <h3>${title}</h3>
      <ul>
        ${sites.map((site) => html`<li>${describeSite(site)}</li>`)}
      </ul>
      <p>${cause}</p>
      <p class="soft">${rule}, read in ${sdkFile}</p>
      <p><b>Fix:</b> ${remedy}</p>
    </div>
  </article>`;
}

export function drawHolds(groups: readonly HoldGroup[] = []): Markup | '' {
  if (groups.length === 0) return '';
  return html`<h2>${TITLE}</h2>
    <p class="soft">${caveatOf(groups)}</p>
    ${groups.map(cardOf)}`;
}
