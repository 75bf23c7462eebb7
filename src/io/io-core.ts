// The one bundle that holds the resource cache. Other entries import it from here, and also the
// helpers that they share with the endpoints.
export { resources } from './resources/resources';
export { settings } from './resources/settings';
export type { UseResources } from './resources/state';
export { about, ioError } from './errors';
export {
  type Binary,
  isBinary,
  isContainer,
  isFile,
  mapValues,
  refuseLostBinary,
  withBinaries,
} from './files';
export { originOf } from './http/address';
export { outgoing } from './http/outgoing';
export { guid } from './local';
export { copiesNameOf } from './sqlite/names';
export { warnOfWideId } from './wide-ids';
