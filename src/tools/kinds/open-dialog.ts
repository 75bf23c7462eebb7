// A dialog that is still shown refers to the closed screen.
import { type Kind, ON_CLOSE } from './kind';

export const openDialog: Kind = {
  id: 'open-dialog',
  recognises: ({ mechanism }) => mechanism === 'dialog',
  advice: () => `Hide the dialog ${ON_CLOSE}.`,
  repairs: [],
};
