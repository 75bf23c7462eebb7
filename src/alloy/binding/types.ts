/** A kit record, a Backbone model, or anything else that triggers `change`. */
export interface Bindable {
  on(name: string, handler: never): unknown;
}

/** A kit or Backbone collection. */
export interface BindableList<Member> extends Bindable {
  readonly models: readonly Member[];
}

export interface Binding {
  /** Ends the binding before its controller does. The view keeps what it shows. */
  dispose(): void;
}

export type ListTarget =
  Titanium.UI.ListSection | Titanium.UI.TableView | Titanium.UI.ScrollableView;

/**
 * `previous` is the view or controller that shows the record now. Returning it keeps the row as it
 * is.
 */
export type ToItem<Member, Item> = (record: Member, previous: Item | undefined) => Item;

export type Filter<Member> = (record: Member) => unknown;

export interface ListOptions<Member> {
  readonly filter?: Filter<Member> | null;
  /**
   * The most native calls that one write may take. Past it, the whole list is replaced in one call.
   */
  readonly threshold?: number;
}

export interface ListBinding<Member> extends Binding {
  /** The records on screen, in order. */
  readonly records: Member[];
  /** The record that the user saw in the row that an event came from. */
  recordFor(event: object): Member | undefined;
  setFilter(filter: Filter<Member> | null | undefined): void;
  /**
   * Runs the filter and `toItem` again for every record, for when they depend on something else.
   */
  refresh(): void;
  /** Writes what is pending now instead of on the next tick. */
  flush(): void;
}

type DataKeys<Source> = {
  [Key in keyof Source]-?: Source[Key] extends (...args: never[]) => unknown ? never : Key;
}[keyof Source] &
  string;

/** The declared attributes of a kit record. Anything else may have any name. */
type DeclaredName<Source> = '_specs' extends keyof Source
  ? keyof NonNullable<Source['_specs']> & string
  : string;

type ReadableName<Source> = DeclaredName<Source> | Exclude<DataKeys<Source>, `_${string}`>;

type WritableName<Source> = '_specs' extends keyof Source
  ? DeclaredName<Source> | 'id'
  : Source extends BindableList<unknown>
    ? never
    : string;

export type PropertyMap<Source> = {
  readonly [property: string]: ReadableName<Source> | ((source: Source) => unknown);
};

type ValueNamed<Source, Name> = Name extends keyof Source ? Source[Name] : unknown;

export interface InputOptions<Value = unknown, Shown = unknown> {
  /** Turns the attribute's value into the view's. It is not called for `null`. */
  format?(value: Value): Shown;
  /** Turns the view's value into the attribute's. */
  parse?(value: Shown): unknown;
}

/** The binding functions as a controller has them. */
export interface BindingMethods {
  bindList<Member extends object, Item extends object>(
    target: ListTarget,
    collection: BindableList<Member>,
    toItem: ToItem<Member, Item>,
    options?: ListOptions<Member>,
  ): ListBinding<Member>;
  bind<Source extends Bindable>(
    view: object,
    source: Source,
    properties: PropertyMap<Source>,
  ): Binding;
  bindInput<Source extends Bindable, Name extends WritableName<Source>, Shown>(
    view: { value?: Shown },
    record: Source,
    attribute: Name,
    options?: InputOptions<ValueNamed<Source, Name>, Shown>,
  ): Binding;
}
