// Every reason for which a cause is left, by its id. The ids are part of the JSON output.
import { placeOf, type SourcePosition } from '../build/positions';

interface Wording {
  reason: string;
  /** It takes the place of the report's own. */
  advice?: string;
  /** A repair was made, and failed the proof. */
  isTakenBack?: boolean;
}

const WORK_ADVICE =
  'Move that work to a module or to alloy.js, where it is set up once and holds no screen. ' +
  'Then run anneal fix again for the rest.';

const says =
  (reason: string, advice?: string): (() => Wording) =>
  () => ({ reason, advice });

/** The line cannot be edited, or has no shape that a repair knows. */
const OF_THE_LINE = {
  'in-package': says('It is in node_modules, which is never edited.'),
  'not-a-script': says('No line of a script made this link.'),
  'syntax-error': (message: string) => ({ reason: message }),
  'file-in-the-way': (obstacle: string) => ({ reason: obstacle }),
  'no-repair': says('No repair fits this line.'),
  'no-undoing-call': says('There is no known call that undoes this one.'),
  'started-elsewhere': says('It is started inside the function that this line calls.'),
  'inside-an-expression': says(
    'It is part of a larger expression, beside which no clean-up can stand.',
  ),
  'inside-a-declaration': says('It is part of a declaration, which cannot be made conditional.'),
  'spread-arguments': says('Its arguments are spread from a list.'),
  'result-out-of-reach': says('Its result is passed on, or kept where no clean-up can rely on it.'),
  'no-way-to-unsubscribe': (source: string, method: string, undoer: string) => ({
    reason: `${source} has no method that undoes ${method}().`,
    advice: `Give it ${undoer}(), which takes the same arguments, and run anneal fix again.`,
  }),
  'needs-the-kit': (task: string) => ({ reason: `Without the kit, nothing can ${task}.` }),
};

/** Nothing can tell the line when its screen has closed. */
const OF_THE_SCREEN = {
  'no-window': says(
    'No window is in reach of this line, so it cannot tell when the screen closes.',
  ),
  'window-comes-later': says('Its window does not exist yet at this line.'),
  'no-owner': (controller: string) => ({
    reason: `"${controller}" has no window of its own, and no controller can own it.`,
    advice:
      'Export a function that undoes this line, and call it where the view is taken off the screen.',
  }),
  'still-shown': says('It is still on the screen, so closing it would change what a user sees.'),
  'needed-when-reopened': says(
    'The app opens this window again, and still needs what this line sets up.',
    "Set it up in the window's open handler, and undo it in its close handler.",
  ),
  'kept-to-reopen': says(
    'The app keeps this screen in order to open it again.',
    'Create the controller each time, or list this line under expectLeak in anneal.config.js.',
  ),
  'not-worth-it': says(
    'It does not grow, and a repair would take the kit or several files.',
    'Leave it, or run anneal fix --kit.',
  ),
};

/** A repair could harm code that has not run. */
const OF_HARM = {
  'does-work': (work: string) => ({
    reason: `Its handler ${work}, even after the screen has closed. A repair would stop that.`,
    advice: WORK_ADVICE,
  }),
  'reader-would-fail': (name: string, reader: SourcePosition) => ({
    reason: `${placeOf(reader)} uses ${name} without a check, and would fail once the screen has let go of it.`,
    advice: `Have that line check that there is a value, and run anneal fix again.`,
  }),
  'reply-would-fail': (name: string, reader: SourcePosition) => ({
    reason: `The reply to a request uses ${name} at ${placeOf(reader)}, and may come after the screen has closed.`,
    advice: 'Keep the value in a variable of the function that sends the request.',
  }),
  'reader-needs-it': (name: string, reader: SourcePosition) => ({
    reason: `${placeOf(reader)} may still need ${name} after the screen has closed.`,
    advice: `If it does not, let go of ${name} in the window's close handler.`,
  }),
  'readers-unknown': (name: string) => ({
    reason: `The source does not show who else reads ${name}, so taking an entry out may break them.`,
  }),
  cache: says(
    'The app fills it once and uses it again, so clearing it would change what later visits get.',
  ),
  'trimmed-list': (name: string, trimmer: SourcePosition) => ({
    reason: `It does not grow: ${placeOf(trimmer)} trims ${name}, and may count on what is left.`,
  }),
  'started-by-closing': says(
    'It is started as the screen closes, so it is meant to run afterwards.',
    'Keep the screen out of it: have a module start it, and give that only the data.',
  ),
  'timeout-of-reopened': says(
    'The timeout ends by itself, and the app opens this window again, so it may count on it.',
    'If it need not run after the close, call clearTimeout in the close handler.',
  ),
  'request-may-write': says(
    'The request may be saving something, so it has to run to its end.',
    'Give the client a timeout, and keep the screen out of its callbacks.',
  ),
};

const takenBack = (outcome: string): Wording => ({
  reason: `With the repair, ${outcome}.`,
  isTakenBack: true,
});

/** What a run showed. */
const OF_THE_PROOF = {
  'not-recorded': says('The app hung while it was recorded, so no repair can be proved.'),
  'behaviour-changed': takenBack,
  'work-lost': (outcome: string) => ({
    reason: `The closed screen does real work. With the repair, ${outcome}.`,
    advice: WORK_ADVICE,
    isTakenBack: true,
  }),
  'still-leaks': (screens: string[]) =>
    takenBack(`${screens.join(', ')} still leaked at this line`),
  'new-leak': (place: SourcePosition) => takenBack(`${placeOf(place)} began to leak`),
  'screen-broken': (screen: string, why: string) => ({
    reason: `With the repair, ${screen} could not be checked: ${why}`,
    isTakenBack: true,
  }),
  'partly-repaired': (screens: string[]) => ({
    reason: `The repair of this line stays, but it still holds ${screens.join(', ')}.`,
  }),
};

const REFUSALS = { ...OF_THE_LINE, ...OF_THE_SCREEN, ...OF_HARM, ...OF_THE_PROOF };

export type RefusalId = keyof typeof REFUSALS;

export const REFUSAL_IDS = Object.keys(REFUSALS) as RefusalId[];

/** Why a cause is left for a person. Planners throw it. */
export class Refusal<Id extends RefusalId = RefusalId> extends Error {
  readonly advice?: string;
  readonly isTakenBack: boolean;

  constructor(
    readonly id: Id,
    ...details: Parameters<(typeof REFUSALS)[Id]>
  ) {
    const wording = (REFUSALS[id] as (...args: unknown[]) => Wording)(...details);
    super(wording.reason);
    this.advice = wording.advice;
    this.isTakenBack = wording.isTakenBack ?? false;
  }
}
