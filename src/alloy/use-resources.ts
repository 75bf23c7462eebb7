import type { Scope } from '../core';
import { resources, type UseResources } from '../io/io-core';

export interface ResourceMethods {
  /** Takes shared instances from the resource cache, fetching those that it lacks, until this controller is disposed. */
  useResources: UseResources;
}

export const useResources = (owner: Scope, requests: never): unknown =>
  resources.use(owner, requests);
