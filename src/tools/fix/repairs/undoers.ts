// The methods that undo a call, given the same arguments.

const UNDOERS: [RegExp, string[]][] = [
  [/^(on|once)$/, ['off', 'removeListener', 'removeEventListener', 'unbind']],
  [/^bind$/, ['unbind']],
  [/^listenTo(Once)?$/, ['stopListening']],
  [/^prependListener$/, ['removeListener']],
  [/^add$/, ['remove', 'delete']],
  [/^add([A-Z]\w*)$/, ['remove$1']],
  [/^on([A-Z]\w*)$/, ['off$1']],
  [/^attach(\w*)$/, ['detach$1']],
  [/^((?:subscribe|register|watch|observe|listen)\w*)$/, ['un$1']],
];

/** The likeliest comes first. */
export function undoersOf(method: string): string[] {
  const [pattern, names] = UNDOERS.find(([each]) => each.test(method)) ?? [];
  return names?.map((name) => method.replace(pattern!, name)) ?? [];
}
