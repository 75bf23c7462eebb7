// What the plugin's hook, and the scripts that are loaded ahead of Alloy's compiler, call.
export { prepareAlloyProcess } from './alloy/real-compile';
export { prepareStagedCompile } from './alloy/staged-compile';
export { registerHooks } from './hooks';
