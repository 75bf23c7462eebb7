// Tells whether a listener has asked which view an event came from.
//
// A tap on any view inside a button or a row comes to the same listeners. If none of those reads
// `event.source`, they cannot tell the taps apart, and one tap is enough.
import type { Table } from '../../headless/types';

export class EventSources {
  reads = 0;

  readonly watch = (event: Table): void => {
    let { source } = event;
    Object.defineProperty(event, 'source', {
      get: () => {
        this.reads++;
        return source;
      },
      set: (value: unknown) => (source = value),
    });
  };
}
