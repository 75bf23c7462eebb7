// Public types. They import nothing, so that they check without the types of Node.

/** A Titanium proxy. Cast it to its type from @types/titanium to call its methods. */
export type View = Record<string, unknown>;

/** '#id', a text that the view shows, or properties such as `{ apiName: 'Ti.UI.Switch' }`. */
export type Query = string | RegExp | Readonly<Record<string, unknown>>;

/** A view, or a query for one on the screen. */
export type Target = Query | object;
