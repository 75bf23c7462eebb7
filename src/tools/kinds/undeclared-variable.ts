// An assignment to a name that nothing declares makes a global.
import type { Kind } from './kind';

export const undeclaredVariable: Kind = {
  id: 'undeclared-variable',
  recognises: ({ undeclared }) => undeclared !== undefined,
  advice: ({ undeclared }) =>
    `Declare ${undeclared} with const, let or var: without that it is a global.`,
  repairs: ['clear-variable'],
};
