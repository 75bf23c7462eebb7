// A variable or property that outlives the screen is given a part of it.
import { type Kind, ON_CLOSE } from './kind';

export const storedReference: Kind = {
  id: 'stored-reference',
  recognises: ({ mechanism }) => mechanism === 'variable' || mechanism === 'property',
  advice: ({ holder }) =>
    `Clear or delete ${holder} ${ON_CLOSE}, or keep data there instead of the screen.`,
  repairs: ['clear-variable'],
};
