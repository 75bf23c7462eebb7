import { onDemand } from '../on-demand';
import type * as Mixing from './mixing';

declare const __non_webpack_require__: (id: string) => unknown;

export const loadMixins = onDemand<typeof Mixing>(() => __non_webpack_require__('./mixins.js'));
