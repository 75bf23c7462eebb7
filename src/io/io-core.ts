// The one bundle that holds the resource cache. Other entries import it from here.
export { resources } from './resources/resources';
export { settings } from './resources/settings';
export type { UseResources } from './resources/state';
export { ioError } from './errors';
export { guid } from './local';
