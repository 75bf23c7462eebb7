// How a report travels through a device's log.
import type { ProbeReport } from './types';

/** Android's log cuts a message at about 4,000 bytes, so a longer report goes in numbered parts. */
const LONGEST_PART = 3600;

const PART = /<anneal-probe (\d+)\/(\d+)>(.*?)<\/anneal-probe>/;

export function linesOf(report: ProbeReport): string[] {
  const json = JSON.stringify(report).replace(
    /[^ -~]|</g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const parts = json.match(new RegExp(`.{1,${LONGEST_PART}}`, 'g')) as string[];
  return parts.map(
    (part, index) => `<anneal-probe ${index + 1}/${parts.length}>${part}</anneal-probe>`,
  );
}

/**
 * Gives a function that takes a log line by line, and returns the report once it has every part.
 */
export function reportReader(): (line: string) => ProbeReport | undefined {
  const parts: string[] = [];
  return (line) => {
    const [, number, count, part] = PART.exec(line) ?? [];
    if (!number) return undefined;
    parts[Number(number) - 1] = part;
    return Object.keys(parts).length === Number(count)
      ? (JSON.parse(parts.join('')) as ProbeReport)
      : undefined;
  };
}
