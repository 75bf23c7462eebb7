// The parts of this layer that load on first use: extras.ts, and the two files in messages/.
import { loadExtras, loadMessages } from './on-demand';

export const errors = loadMessages;
export const extras = loadExtras;
export const warnings = loadMessages;
