/** A mistake in the user's project. Its message says everything, so no stack trace is shown. */
export class BuildError extends Error {
  override name = 'BuildError';
}

const MOST_LINES = 12;
const LONGEST_LINE = 300;

/** Cuts another tool's message down to size. It may quote a minified script, or a whole log. */
export function abridge(message: string): string {
  const lines = message.split('\n');
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  return (lines.length > MOST_LINES ? [...shown, '…'] : shown).join('\n');
}
