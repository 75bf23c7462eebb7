// The part of Alloy that this app's TypeScript uses.
declare const Alloy: { Collections: { library: import('books').Books } };
