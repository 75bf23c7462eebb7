// What the plugin's hook, and the scripts that are loaded ahead of Alloy's compiler, call.
export { overlayAlloy } from './alloy/overlay';
export { prepareStagedCompile } from './alloy/staged-compile';
export { registerHooks } from './hooks';
