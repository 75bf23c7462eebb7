import { onDemand } from '../on-demand';
import type * as Extras from './extras';
import type * as Data from './index';
import type * as Errors from './messages/errors';
import type * as Warnings from './messages/warnings';
import type * as Persistence from './persistence';

declare const __non_webpack_require__: (id: string) => unknown;

export const loadRecords = onDemand<Pick<typeof Data, 'Collection' | 'Record'>>(() =>
  __non_webpack_require__('./records.js'),
);
export const loadExtras = onDemand<typeof Extras>(() =>
  __non_webpack_require__('./records-extra.js'),
);
export const loadMessages = onDemand<typeof Errors & typeof Warnings>(() =>
  __non_webpack_require__('./messages.js'),
);
export const loadPersistence = onDemand<typeof Persistence>(() =>
  __non_webpack_require__('./io-core.js'),
);
