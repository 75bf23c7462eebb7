import { styleText } from 'node:util';
import { nameSome } from '../build/lists';
import { placeOf } from '../build/positions';
import type { Report } from '../leaks/report';
import type { FixResult, Left, Repaired } from './result';

const LONGEST_CODE = 160;
const MOST_READERS = 3;

/** The app's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;

function repairedLines(repaired: Repaired[]): string[] {
  const width = Math.max(...repaired.map((entry) => placeOf(entry).length));
  return repaired.map((entry) => `  ${placeOf(entry).padEnd(width)}  ${entry.holder}`);
}

function leftLines(entry: Left): string[] {
  const { code, holder, reason, fix, takenBack } = entry;
  return [
    `  ${entry.file ? placeOf(entry) : entry.screens.join(', ')}  ${holder}`,
    `    | ${code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE)}…` : code}`,
    `    ${takenBack ? 'Taken back' : 'Why'}: ${reason}`,
    `    Write: ${fix}`,
  ];
}

function leakingScreens({ screens }: Report): number {
  const leaking = screens.filter(
    ({ status, passed, unused }) => status === 'leaked' && (unused || !passed),
  );
  return new Set(leaking.map(({ controller }) => controller)).size;
}

function proofOf({ comparedSteps, coverage, repaired }: FixResult): string {
  const { lines = 0, ran = 0 } = coverage ?? {};
  const share = Math.floor((100 * ran) / Math.max(lines, 1));
  const onlyRead = repaired
    .filter((entry) => entry.onlyRead.length > 0)
    .map(
      (entry) => `  ${placeOf(entry)}, for ${nameSome(entry.onlyRead.map(placeOf), MOST_READERS)}`,
    );
  return [
    `Proof: the finder no longer reports these causes, and ${count(comparedSteps, 'step')} through the app`,
    'gave the same views, requests, stored data and errors, but for closed screens going quiet.',
    `The trips ran ${share}% of the app's code (${ran.toLocaleString('en-US')} of ${count(lines, 'line')}). The rest was only read.`,
    ...(onlyRead.length > 0
      ? ['These repairs rest on reading alone, for lines that did not run:']
      : []),
    ...onlyRead,
  ].join('\n');
}

function conclusionOf({ repaired, left, files, dryRun, before, after }: FixResult): string {
  const total =
    repaired.length + left.filter(({ refusal }) => refusal !== 'partly-repaired').length;
  if (total === 0) return 'No leak was found, and nothing was changed.';
  if (repaired.length === 0) return `Nothing was changed. ${count(total, 'cause')} left for you.`;
  const tally = `${repaired.length} of ${count(total, 'cause')}, in ${count(files.length, 'file')}`;
  const screens = `Leaking screens: ${leakingScreens(before)} before, ${leakingScreens(after)} after.`;
  if (dryRun) return `Would repair ${tally}. ${screens} Nothing was changed.`;
  return `Repaired ${tally}. ${screens}`;
}

export function formatResult(result: FixResult, hasColours: boolean): string {
  const { repaired, left, notes, dryRun } = result;
  const bold = (text: string): string => (hasColours ? styleText('bold', text) : text);
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${bold(title)}\n${printable(lines.join('\n'))}`] : [];
  return [
    ...section(dryRun ? 'Would repair' : 'Repaired', repairedLines(repaired)),
    ...(repaired.length > 0 ? [printable(proofOf(result))] : []),
    ...section('Left for you', left.flatMap(leftLines)),
    ...notes.map(printable),
    bold(conclusionOf(result)),
  ].join('\n\n');
}
