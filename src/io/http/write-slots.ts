// At most a few writes to one server are in flight. The others wait here, before their time limit
// starts: sent all at once, they would time out in the server's queue and then be stored anyway.
const SLOTS = 4;

type Start = () => void;

interface Server {
  readonly running: Set<Start>;
  readonly waiting: Set<Start>;
}

const servers = new Map<string, Server>();

/** Calls `start` now, or when a slot is free. */
export function takeSlot(origin: string, start: Start): void {
  const server = servers.get(origin) ?? { running: new Set(), waiting: new Set() };
  servers.set(origin, server);
  server.waiting.add(start);
  fillSlots(server);
}

/** For a write that has ended, whether it had started or not. */
export function leaveSlot(origin: string, start: Start): void {
  const server = servers.get(origin);
  if (!server) return;
  server.waiting.delete(start);
  server.running.delete(start);
  if (server.running.size + server.waiting.size === 0) servers.delete(origin);
  // Not at once: the app may be aborting the waiting ones too.
  else Promise.resolve(server).then(fillSlots);
}

function fillSlots({ running, waiting }: Server): void {
  for (const start of waiting) {
    if (running.size >= SLOTS) return;
    waiting.delete(start);
    running.add(start);
    start();
  }
}
