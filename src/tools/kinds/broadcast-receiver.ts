// Android holds a broadcast receiver until it is unregistered.
import { type Kind, ON_CLOSE } from './kind';

export const broadcastReceiver: Kind = {
  id: 'broadcast-receiver',
  recognises: ({ mechanism }) => mechanism === 'receiver',
  advice: () => `Call Ti.Android.unregisterBroadcastReceiver ${ON_CLOSE}.`,
  repairs: ['unregister-receiver'],
};
