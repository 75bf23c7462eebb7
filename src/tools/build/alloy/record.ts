/** What the process that runs Alloy's compiler tells the one that started it. */
export interface CompileRecord {
  /** For each script that Alloy wrote, the scripts and views that went into it. */
  origins: Record<string, string[]>;
  /** What Alloy had read since it last wrote a script: after a failure, the suspects. */
  pending: string[];
  /** The places that only an older Alloy accepts. */
  outdated: string[];
  /** The ids of the widgets that got a stand-in. */
  missingWidgets: string[];
  /** The commands and packages that alloy.jmk went without. `line` is 0 if it is not known. */
  missingTools: { tool: string; line: number }[];
  /** What was thrown, if that ended the compiler. */
  crash?: { message: string; stack: string };
  /** The line of alloy.jmk that was running when the compiler ended. 0 if it is not known. */
  makefileLine?: number;
}

export function emptyRecord(): CompileRecord {
  return { origins: {}, pending: [], outdated: [], missingWidgets: [], missingTools: [] };
}
