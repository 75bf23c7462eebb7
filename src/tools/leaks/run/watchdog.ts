export { startWatchdog, watch } from '../../workers/watchdog';
