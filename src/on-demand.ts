// The bundles that load on first use, so that an app parses only the parts that it uses.
//
// Each `require` is spelt out, for the SDK's analysis to see. All of them are here, in core.js,
// because of LiveView: its `require` resolves a relative path only while a file is loading. It
// serves no id that ends in `.js`, so core.js always has Titanium's own `require`.
import type * as Binding from './alloy/binding';
import type * as Core from './core';
import type * as Persistence from './data/persistence';
import type * as Extras from './data/extras';
import type * as Errors from './data/messages/errors';
import type * as Warnings from './data/messages/warnings';
import type * as BackboneListeners from './events/backbone-listeners';
import type * as ForeignSources from './events/foreign-sources';
import type * as IOCore from './io/io-core';
import type * as Mixing from './mixins/mixing';

declare const __non_webpack_require__: (id: string) => unknown;

// Titanium's `require` looks for the file on every call.
function once<Bundle>(requireBundle: () => unknown): () => Bundle {
  let bundle: unknown;
  return () => {
    bundle ??= requireBundle();
    return bundle as Bundle;
  };
}

export const load = {
  mixins: once<typeof Mixing>(() => __non_webpack_require__('./mixins.js')),
  scope: once<typeof BackboneListeners & typeof ForeignSources>(() =>
    __non_webpack_require__('./scope.js'),
  ),
  records: once<Pick<typeof Core, 'Collection' | 'Record'>>(() =>
    __non_webpack_require__('./records.js'),
  ),
  extras: once<typeof Extras>(() => __non_webpack_require__('./records-extra.js')),
  errors: once<typeof Errors>(() => __non_webpack_require__('./messages.js')),
  warnings: once<typeof Warnings>(() => __non_webpack_require__('./messages.js')),
  io: once<typeof IOCore & typeof Persistence>(() => __non_webpack_require__('./io-core.js')),
  binding: once<typeof Binding>(() => __non_webpack_require__('./binding.js')),
};
