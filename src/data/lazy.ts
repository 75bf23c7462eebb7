// The parts of this layer that load on first use: extras.ts, and the two files in messages/.
import { load } from '../on-demand';

export const { errors, extras, warnings } = load;
