import { loadRecords } from '../core';
import type * as IOCore from '../io/io-core';
import { onDemand } from '../on-demand';
import type * as Binding from './binding';

declare const __non_webpack_require__: (id: string) => unknown;

export const load = {
  binding: onDemand<typeof Binding>(() => __non_webpack_require__('./binding.js')),
  io: onDemand<typeof IOCore>(() => __non_webpack_require__('./io-core.js')),
  records: loadRecords,
};
