// The platform holds a client, and with it its callbacks, while a request is in flight.
import { type Kind, ON_CLOSE } from './kind';

export const request: Kind = {
  id: 'request',
  recognises: ({ mechanism }) => mechanism === 'request',
  advice: () => `Call abort() on the client ${ON_CLOSE}, or hand it to ti-anneal's $.own(client).`,
  repairs: ['abort-request'],
};
