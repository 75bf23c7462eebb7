// A row of a `dataCollection` has an attribute such as `onClick`. Alloy lists each such listener in
// the controller's `__events`, with its view, and leaves the old rows there when it draws new ones.
import type { Kind } from './kind';

export const rowHandler: Kind = {
  id: 'row-handler',
  recognises: ({ mechanism, isListedByAlloy }) =>
    mechanism === 'binding' && isListedByAlloy === true,
  advice: () =>
    'Alloy keeps every row that has a handler in its markup, each time that the list is drawn. ' +
    "Move the handler to the element that has the dataCollection. ti-anneal's install() releases old rows.",
  repairs: ['destroy-bindings'],
};
