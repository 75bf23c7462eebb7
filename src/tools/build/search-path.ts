/** Windows spells it Path, and a copy of the environment tells upper case from lower. */
export function pathVariableOf(env: NodeJS.ProcessEnv): string {
  return Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
}
