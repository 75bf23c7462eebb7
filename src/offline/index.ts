export { offlineIO } from './offline-io';
export type {
  ConflictDetails,
  OfflineEndpoint,
  OfflineOptions,
  Refusal,
  SentWrite,
  WriteFailure,
} from './types';
