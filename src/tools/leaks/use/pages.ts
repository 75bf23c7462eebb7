// A page is a controller without a window that the app puts into an open window, and that fills
// it. In an app with one window, the pages are the screens.
//
// Nothing is laid out here, so a view is taken to fill its parent unless it says otherwise.
import { SCREEN } from '../../headless/platforms';
import type { Native } from '../../headless/proxy/native';
import { lengthOf, View } from '../../headless/ui/view';
import type { Window } from '../../headless/ui/window';
import type { Creation, ScreenNames } from './screen-names';

export interface Page {
  creation: Creation;
  root: View;
}

const CAN_BE_A_PAGE = /^Ti\.UI\.(View|ScrollView|TableView|ListView|WebView|ScrollableView)$/;
/** What is inside these is a row, a slide or a part of a long page. */
const SCROLLS = /^Ti\.UI\.(ScrollView|TableView|ListView|ScrollableView)$/;
/** A side menu is narrower than this share of the screen, and a bar or a card is lower. */
const LEAST_SHARE = { width: 0.85, height: 0.6 };

function spans({ stored }: Native, side: 'width' | 'height'): boolean {
  const size = stored[side];
  if (size == null || /^(FILL|auto)$/i.test(String(size))) return true;
  const share = String(size).endsWith('%')
    ? parseFloat(String(size)) / 100
    : lengthOf(size) / SCREEN[side];
  return share >= LEAST_SHARE[side];
}

const fills = (view: Native): boolean => spans(view, 'width') && spans(view, 'height');

export const isStacking = ({ stored }: Native): boolean =>
  stored.layout !== 'vertical' && stored.layout !== 'horizontal';

/** Lowest first. Those that are hidden or covered are among them. */
export function pagesIn(window: Window, names: ScreenNames): Page[] {
  const pages: Page[] = [];
  const search = (parent: View): void => {
    const children = parent.children.filter(
      (child): child is View => child instanceof View && fills(child),
    );
    const added = children.map((child) => names.addedLater(child, window));
    for (const [index, root] of children.entries()) {
      const creation = added[index];
      const isOneOfMany = added.some(
        (other) =>
          other &&
          other !== creation &&
          (other.step === creation?.step ? other.screen === creation.screen : !isStacking(parent)),
      );
      if (creation && !isOneOfMany && CAN_BE_A_PAGE.test(root.apiName))
        pages.push({ creation, root });
      if (!SCROLLS.test(root.apiName)) search(root);
    }
  };
  search(window);
  return pages;
}

function isShown(view: Native | undefined): boolean {
  return (
    !view || (view.stored.visible !== false && view.stored.opacity !== 0 && isShown(view.parent))
  );
}

/** The page that a user sees in a window. */
export function frontPageIn(window: Window | undefined, names: ScreenNames): Page | undefined {
  const page =
    window &&
    pagesIn(window, names)
      .filter(({ root }) => isShown(root))
      .at(-1);
  if (page) names.notePage(page.creation.screen);
  return page;
}

/** The views that lie beneath a page. A bar that the page leaves room for is not among them. */
export function viewsBeneath({ root }: Page, names: ScreenNames): Native[] {
  const parent = root.parent as View;
  const earlier = isStacking(parent) ? parent.children.slice(0, parent.children.indexOf(root)) : [];
  const leavesRoom = ['top', 'bottom', 'left', 'right'].some((side) => root.stored[side]);
  return earlier.filter((view) => !leavesRoom || names.isContent(view));
}
