export { probe } from './probe';
export type { ProbeOptions, ProbeReport, ProbeResult, ProbeScreen, ProbeStatus } from './types';
export type { LeakLine, WatchedLeak, Watcher, WatchOptions } from './watcher/types';
export { watch } from './watcher/watch';
