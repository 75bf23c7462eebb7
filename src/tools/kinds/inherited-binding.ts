// A base controller's markup binds data. Alloy gives the derived controller a `destroy` of its
// own, which replaces the one that would end that binding.
import { type Kind, ON_CLOSE } from './kind';

export const inheritedBinding: Kind = {
  id: 'inherited-binding',
  recognises: ({ mechanism, derivedBy }) => mechanism === 'binding' && derivedBy !== undefined,
  advice: ({ derivedBy }) =>
    `The destroy() of ${derivedBy} has replaced that of this view's controller, so $.destroy() does not end this binding. ` +
    `In this view's controller, call exports.destroy() ${ON_CLOSE}. ti-anneal's install() does so for you.`,
  repairs: ['destroy-bindings'],
};
