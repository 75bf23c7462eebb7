export type { CompileOptions } from '../build/compile-project';
export type { LeakConfig, ScreenConfig } from '../leaks/config';
export type { AppError, LogEntry, SentRequest, Traffic } from '../titanium/journal';
export type { Reply, Routes } from '../titanium/network/routes';
export { assertCollected, matchers } from './collected';
export type { HeadlessApp } from './headless-app';
export {
  type CompiledApp,
  compileProject,
  launch,
  launchEmpty,
  type LaunchOptions,
} from './launch';
export type { Screen } from './screen';
export type { Query, Target, View } from './targets';
