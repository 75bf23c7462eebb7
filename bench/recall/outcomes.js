// Says of each blanked clean-up whether a report has its leak, and if not, why.

/** A place without a line is a view, in which any binding will do. */
const isAt = (place, { file, line }) => file === place.file && (place.line ?? line) === line;

function controllerOf({ file }) {
  const [, widget, name] =
    /^app\/(?:widgets\/([^/]+)\/)?(?:controllers|views)\/(?:(?:ios|android)\/)?(.+)\.\w+$/.exec(
      file,
    ) ?? [];
  return widget ? `${widget}/${name}` : name;
}

/** Gives 'found', or the reason for the miss. */
function outcomeOf({ leaks: places }, report) {
  const isOne = (position) => places.some((place) => isAt(place, position));
  const hasIt = (causes) => causes.some((cause) => [cause, ...cause.stack.slice(0, 2)].some(isOne));
  if (hasIt(report.screens.flatMap(({ leaks }) => leaks))) return 'found';
  if (report.failures.length > 0) return 'the app does not start';
  if (hasIt(report.screens.flatMap(({ holders }) => holders)))
    return 'it holds a screen that was never seen to close';
  const excused = report.excused?.find(({ cause }) => cause && hasIt([cause]));
  if (excused) return `it was excused as ${excused.rule}`;
  const screens = report.screens.filter(({ controller }) => controller === controllerOf(places[0]));
  if (screens.length > 0 && screens.every(({ status }) => status === 'error'))
    return `its screen could not be checked: ${screens[0].reason}`;
  if (report.suspects?.some(isOne)) return 'the line never ran, and is listed as a suspect';
  if (report.unseen.some(isOne)) return 'the line never ran';
  return 'nothing was seen to stay or pile up';
}

module.exports = { outcomeOf };
