// The events that come to an app through modules: from the phone, from a native module, or from
// the app's own `Ti.App.fireEvent` in code that may not have run.
import type { Native } from '../../headless/proxy/native';
import type { Table } from '../../headless/types';
import type { VirtualDevice } from '../../headless/virtual-device';
import type { Control } from './control';
import type { Session } from './session';

const COORDS = {
  latitude: 51.5,
  longitude: -0.12,
  altitude: 20,
  accuracy: 5,
  heading: 0,
  speed: 0,
  timestamp: 1600000000000,
};
const FIX = { success: true, code: 0, coords: COORDS };
const HEADING = {
  success: true,
  code: 0,
  heading: { magneticHeading: 0, trueHeading: 0, accuracy: 5 },
};

/** Events of the phone's own, each with its module, what causes it, and what it carries. */
const EVENTS: [module: string, type: string, label: string, payload: Table][] = [
  ['Ti.Gesture', 'shake', 'shake the phone', {}],
  ['Ti.Gesture', 'orientationchange', 'turn the phone', { orientation: 1 }],
  ['Ti.Network', 'change', 'change the network', { online: true, networkTypeName: 'WIFI' }],
  ['Ti.Geolocation', 'location', 'move', FIX],
  ['Ti.Geolocation', 'heading', 'turn round', HEADING],
  ['Ti.Accelerometer', 'update', 'tilt the phone', { x: 0, y: 1, z: 0 }],
  ['Ti.Platform', 'battery', 'drain the battery', { level: 0.5, state: 1 }],
  ['Ti.App', 'memorywarning', 'run short of memory', {}],
  [
    'Ti.App',
    'keyboardframechanged',
    'show the keyboard',
    { keyboardFrame: { x: 0, y: 500, width: 390, height: 300 } },
  ],
  ['Ti.App', 'significanttimechange', 'wait for midnight', {}],
  ['Ti.App', 'proximity', 'lift the phone to the ear', { state: true }],
  ['Ti.UI', 'userinterfacestyle', 'switch to dark mode', { value: 2 }],
  ['Ti.Media', 'volume', 'change the volume', { volume: 0.5 }],
];

function eventControl(module: Native, type: string, label: string, use: () => void): Control[] {
  const { length: listeners } = module.listeners.of(type);
  const key = `${module.apiName}:${type}`;
  return listeners > 0 ? [{ key, group: key, describe: () => label, use, listeners }] : [];
}

const staged = (control: Control): Control => ({ ...control, isStaged: true });

function eventsOfThePhone(device: VirtualDevice): Control[] {
  return EVENTS.flatMap(([name, type, label, payload]) => {
    const module = device.module(name);
    return eventControl(module, type, label, () => module.emit(type, device.realm.copy(payload)));
  });
}

function eventsOfTheApp({ app, start }: Session): Control[] {
  const module = app.device.module('Ti.App');
  const { onApp = {} } = start.appEvents ?? {};
  const payloadOf = (type: string): unknown => {
    try {
      return app.evaluate(`(${onApp[type]})`);
    } catch {
      return {};
    }
  };
  return module.listeners.types
    .filter((type) => Object.hasOwn(onApp, type))
    .flatMap((type) =>
      eventControl(module, type, `have the app fire '${type}'`, () =>
        module.$fireEvent(type, payloadOf(type)),
      ),
    );
}

/** Their payloads are learnt, as replies are. */
function eventsOfOtherEmitters({ app, server, emitters }: Session): Control[] {
  const isListed = ({ apiName }: Native, type: string): boolean =>
    EVENTS.some(([name, each]) => name === apiName && each === type);
  return emitters.all.flatMap((emitter) =>
    emitter.listeners.types
      .filter((type) => !isListed(emitter, type))
      .flatMap((type) => {
        const payload = (): Table =>
          app.device.realm.copy(server.nativeAnswer(`${emitter.apiName}:${type}`)) as Table;
        return eventControl(emitter, type, `have ${emitter.apiName} fire '${type}'`, () =>
          emitter.emit(type, payload()),
        );
      }),
  );
}

export function moduleEvents(session: Session): Control[] {
  const others = [...eventsOfTheApp(session), ...eventsOfOtherEmitters(session)];
  return [...eventsOfThePhone(session.app.device), ...others.map(staged)];
}

/** A phone gives its position to each new listener, without being moved. */
export function giveFirstFixes(device: VirtualDevice, served: WeakSet<object>): boolean {
  const module = device.module('Ti.Geolocation');
  const listeners = module.listeners.of('location').filter((each) => !served.has(each));
  for (const listener of listeners) {
    served.add(listener);
    const event = { ...device.realm.copy(FIX), type: 'location', source: module.proxy };
    device.notify(listener.callback, event, module.proxy);
  }
  return listeners.length > 0;
}
