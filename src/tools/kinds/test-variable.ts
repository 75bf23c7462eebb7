// A test or a config file keeps a controller or view.
import type { Kind } from './kind';

export const testVariable: Kind = {
  id: 'test-variable',
  recognises: ({ isOutside }) => isOutside === true,
  advice: () =>
    'Keep no controller or view in a variable or a mock function of the test: look it up where it is used.',
  repairs: [],
};
