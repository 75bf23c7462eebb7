import type { Changes, Collection, Scope } from '../../core';
import { isKitCollection } from './arguments';
import type { BindableList } from './types';

/** What has happened to a collection since its list was last written. */
export interface Backlog<Member> {
  /** Whether rows may have come, gone or moved. */
  isReshaped: boolean;
  /** Whether every row is to be made again. */
  isStale: boolean;
  readonly edited: Set<Member>;
  /**
   * Records that were out of the collection. If they are back, their edits went unheard and their
   * subscriptions may be gone.
   */
  readonly departed: Set<Member>;
}

interface Subset {
  _locateSource(): Collection | undefined;
}

const emptyBacklog = <Member>(): Backlog<Member> => ({
  isReshaped: false,
  isStale: false,
  edited: new Set(),
  departed: new Set(),
});

/** Follows a kit or Backbone collection. The handlers do constant work, but for `reset`. */
export class ListSource<Member extends object> {
  backlog = emptyBacklog<Member>();
  private seen: readonly Member[] = [];
  /** The collection in which a subset looks up its members. */
  private origin: Collection | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly collection: BindableList<Member>,
    private readonly onChange: () => void,
  ) {
    scope.listenTo(collection, {
      // Apps also trigger `change` by hand, with no record, to have a list redrawn.
      change: (record?: Member) => {
        if (record && record !== (collection as object)) this.noteEdit(record);
        else this.noteStale();
      },
      'add sort': () => this.noteReshape(),
      remove: (record: Member) => {
        this.backlog.departed.add(record);
        this.noteReshape();
      },
      reset: () => {
        const staying = new Set(collection.models);
        for (const record of this.seen) if (!staying.has(record)) this.backlog.departed.add(record);
        this.noteReshape();
      },
    });
  }

  noteReshape(): void {
    this.backlog.isReshaped = true;
    this.onChange();
  }

  noteStale(): void {
    this.backlog.isStale = true;
    this.noteReshape();
  }

  takeBacklog(): Backlog<Member> {
    const { backlog } = this;
    this.backlog = emptyBacklog();
    return backlog;
  }

  /** Takes back the work of a write that failed. */
  restore({ isStale, edited, departed }: Backlog<Member>): void {
    const { backlog } = this;
    backlog.isReshaped = true;
    backlog.isStale ||= isStale;
    edited.forEach((record) => backlog.edited.add(record));
    departed.forEach((record) => backlog.departed.add(record));
  }

  /** The members as they are now, in an array that later writes leave alone. */
  members(departed: ReadonlySet<Member>): readonly Member[] {
    const { collection } = this;
    const members = collection.models.slice();
    if (isKitCollection(collection) && collection._holding === 'refers') {
      this.watchMembers(members, departed);
      this.watchOrigin((collection as object as Subset)._locateSource());
    }
    this.seen = members;
    return members;
  }

  private noteEdit(record: Member): void {
    this.backlog.edited.add(record);
    this.onChange();
  }

  // A subset does not pass on its members' changes.
  private watchMembers(members: readonly Member[], departed: ReadonlySet<Member>): void {
    const unwatched = new Set(members);
    for (const record of this.seen) {
      const hasStayed = unwatched.has(record) && !departed.has(record);
      if (hasStayed) unwatched.delete(record);
      else this.scope.stopListening(record, 'change');
    }
    for (const record of unwatched)
      this.scope.listenTo(record, 'change', () => this.noteEdit(record));
  }

  // Nor does it say when a change to its origin resolves an id, or puts another record behind one.
  private watchOrigin(origin: Collection | undefined): void {
    if (origin === this.origin) return;
    if (this.origin) this.scope.stopListening(this.origin);
    this.origin = origin;
    if (!origin) return;
    this.scope.listenTo(
      origin as object,
      'changes',
      (_: unknown, { changes }: { changes: Changes<Member> }) => {
        for (const record of changes.removed) this.backlog.departed.add(record);
        this.noteReshape();
      },
    );
  }
}
