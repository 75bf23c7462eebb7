export type { CompileOptions } from '../build/compile-project';
export type { LeakConfig, ScreenConfig } from '../leaks/config';
export type { RouteSource } from '../driver/har';
export type { AppError, LogEntry, SentRequest, Traffic } from '../headless/journal';
export type { Reply, Routes } from '../headless/network/routes';
export { assertCollected, matchers } from './collected';
export type { HeadlessApp } from '../driver/headless-app';
export {
  type CompiledApp,
  compileProject,
  launch,
  launchEmpty,
  type LaunchOptions,
} from './launch';
export type { NativeHold } from '../leaks/native/holds';
export { findNativeHolds } from './native-holds';
export type { Screen } from '../driver/screen';
export type { Query, Target, View } from '../driver/targets';
