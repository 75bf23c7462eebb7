// The one bundle that holds the resource cache. ti-anneal/io and ti-anneal/alloy both import it from here.
export { checkOptions, demand, refuseOptions } from './arguments';
export { resources } from './resources/resources';
export { settings } from './resources/settings';
export type { UseResources } from './resources/state';
export { ioError } from './errors';
export { guid } from './local';
