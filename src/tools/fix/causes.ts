// The lines that a report blames, each with all that it says about them.
import { placeOf, type SourcePosition } from '../build/positions';
import type { Leak, Report } from '../leaks/report';

export interface Cause extends SourcePosition {
  /** One for each screen and platform on which it showed. */
  leaks: Leak[];
  screens: string[];
}

/**
 * By place. A leak that the config file expects is no cause to repair, on any screen.
 * `originOf` gives the line of the original app, for a report on a changed copy.
 */
export function causesIn(
  { screens }: Report,
  originOf = (leak: Leak): SourcePosition => leak,
): Map<string, Cause> {
  const expected = screens
    .filter(({ passed, unused }) => passed && !unused)
    .flatMap(({ leaks }) => leaks.map(placeOf));
  const causes = new Map<string, Cause>();
  for (const { controller, leaks } of screens) {
    for (const leak of leaks.filter((each) => !expected.includes(placeOf(each)))) {
      const { file, line } = originOf(leak);
      const place = placeOf({ file, line });
      const cause = causes.get(place) ?? { file, line, leaks: [], screens: [] };
      causes.set(place, cause);
      cause.leaks.push(leak);
      if (!cause.screens.includes(controller)) cause.screens.push(controller);
    }
  }
  return causes;
}

export function grows({ leaks }: Cause): boolean {
  return leaks.some(({ growth }) => growth === 'grows');
}
