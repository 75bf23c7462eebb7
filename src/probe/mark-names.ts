// What the build step's marks and the watcher agree on. The tools take a copy of this file.

/** The global through which marks reach the watcher. It exists while a watcher runs. */
export const MARKS_GLOBAL = '__annealWatcher';

/** The leak finder sets this global, and `watch` then does nothing. */
export const FINDER_GLOBAL = '__annealFinder';

export type MarkKind =
  /** The first statement of a controller, which asks what controller is being made. */
  | 'owner'
  /** The object of a call that is not safe to read a second time. Another mark follows. */
  | 'receiver'
  /** `source.on(name, handler)` and its kind. */
  | 'listener'
  /** The same, on a source that lives as long as the app. */
  | 'lastingListener'
  /** `listener.listenTo(source, name, handler)`, with the same two forms. */
  | 'listenTo'
  | 'lastingListenTo'
  /** `removeEventListener`, which needs the very function. */
  | 'removal'
  /** `off` and its kind, where a missing argument stands for any. */
  | 'wideRemoval'
  | 'timeout'
  | 'interval'
  | 'animation'
  | 'request'
  | 'view'
  | 'window';
