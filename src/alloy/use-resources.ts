import type { Scope } from '../core';
import type { UseResources } from '../io/io-core';
import { load } from './on-demand';

export interface ResourceMethods {
  /**
   * Takes shared instances from the resource cache, fetching those that it lacks, until this
   * controller is disposed.
   */
  useResources: UseResources;
}

export const useResources = (owner: Scope, requests: never): unknown =>
  load.io().resources.use(owner, requests);
