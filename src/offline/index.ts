export { offlineIO } from './offline-io';
export type {
  ConflictDetails,
  OfflineEndpoint,
  OfflineOptions,
  PulledPage,
  PullOptions,
  Refusal,
  SentWrite,
  ServerChanges,
  WaitingWrite,
  WriteFailure,
} from './types';
