/** A handler of an event whose arguments are unknown. Annotating its parameters needs no cast. */
export type Handler = { bivariant(...args: unknown[]): unknown }['bivariant'];

export type HandlerMap = { readonly [names: string]: Handler | undefined };

/** In an event's argument list, stands for the object that triggers it. */
export interface Self {
  readonly _isEventSource: true;
}

type Arguments<List extends unknown[], Source> = {
  [Index in keyof List]: [List[Index]] extends [Self] ? Source : List[Index];
};

/** The handler for `Name`. If the map lists `change:` events, any other is a misspelt attribute. */
export type HandlerFor<Map, Name extends string, Source> = Name extends keyof Map
  ? Map[Name] extends unknown[]
    ? (...args: Arguments<Map[Name], Source>) => unknown
    : Handler
  : Name extends `${string} ${string}`
    ? Handler
    : Name extends `change:${infer Attribute}`
      ? [Extract<keyof Map, `change:${string}`>] extends [never]
        ? Handler
        : `There is no attribute "${Attribute}"`
      : Handler;

/** Backbone's event methods. `Map` lists the arguments of the events that are known. */
export interface Events<Map = object> {
  /** Carries `Map` for the compiler; it does not exist at run time. */
  readonly _eventTypes?: Map;

  on<Name extends string>(
    name: Name,
    handler: HandlerFor<Map, Name, this>,
    context?: unknown,
  ): this;
  on(handlers: HandlerMap, context?: unknown): this;
  once<Name extends string>(
    name: Name,
    handler: HandlerFor<Map, Name, this>,
    context?: unknown,
  ): this;
  once(handlers: HandlerMap, context?: unknown): this;
  off(name?: string | null, handler?: Handler | null, context?: unknown): this;
  off(handlers: HandlerMap, context?: unknown): this;
  trigger(name: string, ...args: unknown[]): this;

  listenTo<Source extends object, SourceMap, Name extends string>(
    source: (Source & { readonly _eventTypes?: SourceMap }) | null | undefined,
    name: Name,
    handler: HandlerFor<SourceMap, Name, Source>,
  ): this;
  listenTo(source: object | null | undefined, handlers: HandlerMap): this;
  listenToOnce<Source extends object, SourceMap, Name extends string>(
    source: (Source & { readonly _eventTypes?: SourceMap }) | null | undefined,
    name: Name,
    handler: HandlerFor<SourceMap, Name, Source>,
  ): this;
  listenToOnce(source: object | null | undefined, handlers: HandlerMap): this;
  stopListening(
    source?: object | null,
    name?: string | HandlerMap | null,
    handler?: Handler | null,
  ): this;

  bind<Name extends string>(
    name: Name,
    handler: HandlerFor<Map, Name, this>,
    context?: unknown,
  ): this;
  bind(handlers: HandlerMap, context?: unknown): this;
  unbind(name?: string | HandlerMap | null, handler?: Handler | null, context?: unknown): this;
}
