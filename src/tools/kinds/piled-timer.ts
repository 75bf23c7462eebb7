// A timer is started again and again. It holds no view, but each one keeps running.
import type { Kind } from './kind';

export const piledTimer: Kind = {
  id: 'piled-timer',
  recognises: ({ isPile, mechanism }) =>
    isPile === true && (mechanism === 'interval' || mechanism === 'timeout'),
  advice: () => 'Clear the earlier timer before starting another, or start it only once.',
  repairs: ['clear-timer', 'run-once'],
};
