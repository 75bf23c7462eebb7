// Finds the views of a visit, to watch them as the controllers are watched. Ti.UI.createView and
// its kind cannot be wrapped on iOS, so the views are found afterwards, in two ways: a controller
// lists those of its markup, and those that its code made hang below them.
import type { RawController, Table } from '../alloy/alloy-runtime';

/** The properties, besides `children`, in which a kind of view keeps others. */
const CONTENTS: Record<string, string | undefined> = {
  NavigationWindow: 'window',
  ScrollableView: 'views',
  Tab: 'window',
  TabGroup: 'tabs',
  TableView: 'sections',
  TableViewSection: 'rows',
};

/** Markup also makes controllers, and plain objects such as list items. */
export function isView(value: unknown): value is Table {
  return typeof value === 'object' && typeof (value as Table | null)?.apiName === 'string';
}

function viewsInside(view: Table): Table[] {
  const kind = (view.apiName as string).split('.').pop() as string;
  const property = CONTENTS[kind];
  return [view.children, property && view[property]].flat().filter(isView);
}

/** The roots, and all the views that hang below them. */
export function treeOf(roots: readonly object[]): Set<object> {
  // A set that grows during the loop, and so walks the whole tree.
  const reached = new Set(roots);
  for (const view of reached) for (const inner of viewsInside(view as Table)) reached.add(inner);
  return reached;
}

/** Holds views weakly, so that it causes no leak of its own. */
export class VisitViews {
  /** The views that are certain to be new: the markup of this visit's controllers made them. */
  readonly fromMarkup: WeakRef<object>[] = [];
  private readonly others: WeakRef<object>[] = [];
  private readonly noted = new WeakSet<object>();

  /** `sightings` counts, for the whole run, the visits in which each view was seen. */
  constructor(private readonly sightings: WeakMap<object, number>) {}

  /** Looks at what the controllers have by now. */
  note(controllers: readonly RawController[]): void {
    const fromMarkup = controllers
      .flatMap((controller) => Object.values(controller.__views ?? {}))
      .filter(isView);
    for (const view of fromMarkup) this.add(view, this.fromMarkup);
    for (const view of treeOf(fromMarkup)) this.add(view, this.others);
  }

  /** Not those that another visit showed too: the app shares them, like one spinner for all. */
  alive(): object[] {
    return [...this.fromMarkup, ...this.others]
      .map((ref) => ref.deref())
      .filter((view): view is object => view !== undefined && this.sightings.get(view) === 1);
  }

  private add(view: object, refs: WeakRef<object>[]): void {
    if (this.noted.has(view)) return;
    this.noted.add(view);
    this.sightings.set(view, (this.sightings.get(view) ?? 0) + 1);
    refs.push(new WeakRef(view));
  }
}
