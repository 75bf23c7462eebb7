// Decides whose fault a cause is. Whatever stayed in memory and is nobody's fault here is excused
// by one of these rules, and the report lists it with the rule's reason.
import type { Phase } from '../watch/watch';
import type { TripKind } from './journey';

/** What a trip has shown of one cause. */
export interface CauseFacts {
  /** The screen that the trip judges. */
  screen: string;
  trip: TripKind;
  /** The screen is blamed for all that survives, even for what another screen made. */
  isWholesale?: boolean;
  /** The app keeps one window, and opens it again for each visit. */
  isReopened?: boolean;
  /** The finder called the controller's own method that closes it. */
  isClosedForItsOwner?: boolean;
  /** The screen is a page without a window. */
  isPage?: boolean;
  grows?: boolean;
  /** It keeps the screen's own controller or window, or else something that the screen made. */
  keepsScreen?: boolean;
  keepsPart?: boolean;
  /** All that it keeps was made on the first visit. */
  isFromFirstVisit?: boolean;
  /** Most of what it keeps is on show in an open window. */
  isOnDisplay?: boolean;
  /** The line pushes onto a list that exploring saw the app pop. */
  isOnBackStack?: boolean;
  /** The screen was opened directly, and pushed a window onto a stack that is not open. */
  isInUnopenedStack?: boolean;
  /** The screen was opened directly, above whatever the app showed. */
  isDirect?: boolean;
  /** It is a request that was sent again without end, while values were being made up. */
  isMadeUpFlood?: boolean;
  /** Another screen, if that one's code made the link. */
  maker?: string;
  /** The trip created the maker, and the cause keeps the maker too. */
  hasCreatedMaker?: boolean;
  keepsMaker?: boolean;
  phase?: Phase;
}

interface Excuse {
  reason: string;
  applies(facts: CauseFacts): boolean | undefined;
}

/** The first rule that applies is the one that is named. */
export const EXCUSES = {
  'still-open': {
    reason: 'The screen stays open, and this does not grow as it is used.',
    applies: ({ trip, grows }) => trip === 'stay' && !grows,
  },
  reopened: {
    reason: 'The app keeps this window, and opens it again on the next visit.',
    applies: ({ isReopened, grows }) => isReopened && !grows,
  },
  'back-stack': {
    reason: 'The app keeps these for going back: it was seen to take them off the list again.',
    applies: ({ trip, isOnBackStack }) => trip === 'stay' && isOnBackStack,
  },
  'unopened-stack': {
    reason: 'The screen was opened directly, so the stack that it pushes onto was not open.',
    applies: ({ isInUnopenedStack }) => isInUnopenedStack,
  },
  'made-up-loop': {
    reason: 'The screen was given made-up values, and with those it sent requests without end.',
    applies: ({ isMadeUpFlood }) => isMadeUpFlood,
  },
  'closed-for-owner': {
    reason:
      'The finder closed it by its own method, so the code that calls this method did not run.',
    applies: ({ isClosedForItsOwner, grows }) => isClosedForItsOwner && !grows,
  },
  shared: {
    reason: 'It is made on the first visit, and later visits share it.',
    applies: ({ grows, keepsScreen, isFromFirstVisit }) =>
      !grows && !keepsScreen && isFromFirstVisit,
  },
  'on-display': {
    reason: 'It is still on show in a window that is open.',
    applies: ({ trip, isWholesale, isPage, grows, keepsScreen, isOnDisplay }) =>
      !isWholesale && isOnDisplay && (grows ? isPage && !keepsScreen : trip !== 'permanent'),
  },
  'out-of-reach': {
    reason:
      'A control of a directly opened screen put it into the window beneath, where no user could dismiss it.',
    applies: ({ isDirect, isOnDisplay, phase }) =>
      isDirect && isOnDisplay && typeof phase === 'number',
  },
  'other-screen': {
    reason:
      'It belongs to another screen that the visit passed through, which has its own verdict.',
    applies: ({ isWholesale, grows, keepsScreen, keepsPart, hasCreatedMaker, keepsMaker }) => {
      if (isWholesale) return false;
      if (grows) return !keepsScreen && hasCreatedMaker;
      return keepsMaker || (!keepsScreen && !keepsPart);
    },
  },
} satisfies Record<string, Excuse>;

export type ExcuseId = keyof typeof EXCUSES;

export type Ruling = { owner: string } | { excuse: ExcuseId };

export function rulingOn(facts: CauseFacts): Ruling {
  const ids = Object.keys(EXCUSES) as ExcuseId[];
  const excuse = ids.find((id) => EXCUSES[id].applies(facts));
  if (excuse) return { excuse };
  const { screen, maker, grows, keepsScreen, isWholesale, phase } = facts;
  // What the opener does to open the screen is part of a visit.
  const isMakers = maker && grows && !keepsScreen && !isWholesale && phase !== 'enter';
  return { owner: isMakers ? maker : screen };
}
