import { onDemand } from '../on-demand';
import type * as BackboneListeners from './backbone-listeners';
import type * as ForeignSources from './foreign-sources';

declare const __non_webpack_require__: (id: string) => unknown;

export const loadScope = onDemand<typeof BackboneListeners & typeof ForeignSources>(() =>
  __non_webpack_require__('./scope.js'),
);
