// Decides which write is tried when. There is one sender for all offline endpoints, and it sends
// one write at a time, in the order in which the user made them.
//
// The sender walks along the list of all writes. One that cannot go is noted in `holdups`, and a
// later one passes it only if it cannot depend on it. A new write joins the end of the list, so no
// save makes the sender walk it again. That happens when a write that was passed has changed, and
// at the start of a round: a flush, or a reminder after a failure.
import { log } from '../../core';
import { originOf } from '../../io/io-core';
import { mergeUnsent, replaceIfFailing } from '../merging';
import { type Replica, replicas } from '../replica';
import type { Write } from '../storage/write';
import { allTables, allWrites } from './all-queues';
import { attempt, canTry, reportFailure } from './delivery';
import { isConnectionFailure, retryAfterOf } from './failures';
import { type Held, Holdups, type Queued } from './holdups';
import { Server } from './server';
import { Trouble } from './trouble';

/** A write of an endpoint that exists. */
type Sendable = Required<Queued>;

const isQueued = ({ write, replica }: Queued): boolean =>
  !replica || (!replica.isRetired && replica.queue.writes.has(write));

/** All remote endpoints that are not a restIO count as one server. */
const originFor = (replica: Replica, write?: Write): string =>
  originOf(write?.listUrl ?? replica.rest?.fixedUrl() ?? '');

class Sender {
  /** The write that is being tried. */
  current: Write | undefined;

  private readonly servers = new Map<string, Server>();
  private list: Queued[] = [];
  private nextIndex = 0;
  private holdups = new Holdups([]);
  /** The writes that this walk has passed, each with the write that it waits for, if it does. */
  private readonly passed = new Map<Write, { held: Held; blocker?: Held }>();
  private mustWalkAgain = true;
  /** The servers that are due for a new round, which starts when the current write is over. */
  private readonly dueRounds = new Set<Server>();
  /** The stalled servers that a save has asked to try again, and whether a probe may follow. */
  private readonly nudges = new Map<Server, boolean>();
  private readonly resuming = new Set<Replica>();
  private readonly interludes: (() => void)[] = [];
  private readonly warnedTables = new Set<string>();
  private running: Promise<void> | undefined;

  /** For a write that was saved just now. */
  add(replica: Replica, write: Write): void {
    const queued = { replica, write, table: replica.storage.tableName };
    this.list.push(queued);
    const server = this.serverOf(queued);
    const canBeProbe = replica.queue.firstOf(write.id) === write;
    // A write that waits for another endpoint's new record gains nothing from a try.
    const isIdle = write.references.length > 0 && server.stalledAt?.replica !== replica;
    if (server.stalledAt && !isIdle)
      this.nudges.set(server, canBeProbe || !!this.nudges.get(server));
    this.start();
  }

  /** For a write that has been changed, or whose wait is over. */
  wake(write: Write): void {
    for (const server of this.servers.values()) server.forget(write);
    if (write === this.current || this.passed.has(write)) this.mustWalkAgain = true;
    this.start();
  }

  /** For a write that is about to change or to leave the queue. */
  noteRevision(write: Write, isLeaving: boolean): void {
    if (isLeaving) for (const server of this.servers.values()) server.forget(write);
    if (this.passed.has(write)) this.walkAgain();
  }

  walkAgain(): void {
    this.mustWalkAgain = true;
    this.start();
  }

  /** Starts a round for all servers, and ends whatever has paused this endpoint. */
  flush(replica: Replica): Promise<void> {
    this.resuming.add(replica);
    for (const server of this.servers.values()) this.dueRounds.add(server);
    this.mustWalkAgain = true;
    return this.start();
  }

  /** A request of this endpoint has succeeded, a fetch too. */
  noteAnswer(replica: Replica): void {
    const server = this.serverOfEndpoint(replica);
    if (server?.noteAnswer()) this.walkAgain();
    else if (server && !this.running) server.hasJustAnswered = false;
  }

  /** The write of another record that this one was last found to wait for. */
  blockerOf(write: Write): Queued | undefined {
    return this.passed.get(write)?.blocker;
  }

  /** Runs `action` when the write that is being tried is over, before the next one. */
  afterCurrent(action: () => void): void {
    this.interludes.push(action);
  }

  /** Lets go of the timers and the listeners if nothing waits any more. */
  review(): void {
    const all = [...replicas.values()];
    const idle = all.filter(({ storage }) => !storage.queueIfLoaded?.writes.size);
    for (const replica of idle) Object.assign(replica, { isPaused: false, lastError: undefined });
    if (idle.length < all.length) return;
    for (const server of this.servers.values()) server.reminders.stop();
    this.servers.clear();
    if (!this.running) this.startWalk([]);
    this.mustWalkAgain = true;
  }

  /** Where the URL depends on the record, the oldest write stands for all. */
  private serverOfEndpoint(replica: Replica): Server | undefined {
    const [oldest] = replica.storage.queueIfLoaded?.writes ?? [];
    return this.servers.get(originFor(replica, oldest));
  }

  private serverOf({ replica, write }: Sendable): Server {
    const origin = originFor(replica, write);
    if (!this.servers.has(origin)) {
      const tryAgain = (server: Server): void => {
        this.dueRounds.add(server);
        this.walkAgain();
      };
      this.servers.set(origin, new Server(tryAgain));
    }
    return this.servers.get(origin)!;
  }

  private start(): Promise<void> {
    this.running ??= this.run();
    return this.running;
  }

  private async run(): Promise<void> {
    // The save that has started this goes first.
    await undefined;
    try {
      for (let next = this.takeNext(); next; next = this.takeNext()) {
        this.current = next.queued.write;
        await this.send(next.queued, next.nudge);
        this.current = undefined;
        for (const action of this.interludes.splice(0)) action();
      }
    } catch (error) {
      // The next save or flush tries again.
      this.current = undefined;
      this.mustWalkAgain = true;
      reportFailure(error);
    }
    this.running = undefined;
    this.planRounds();
  }

  private takeNext(): { queued: Sendable; nudge?: { mayProbe: boolean } } | undefined {
    this.startRounds();
    for (const [server, mayProbe] of this.nudges) {
      this.nudges.delete(server);
      const queued = server.stalledAt as Sendable | undefined;
      if (!queued || server.reminders.isServerBusy) continue;
      server.forget(queued.write);
      if (isQueued(queued) && canTry(queued.replica, queued.write))
        return { queued, nudge: { mayProbe } };
      this.mustWalkAgain = true;
    }
    const queued = this.walk() ?? (this.endProbing() ? this.walk() : undefined);
    if (!queued) this.endProbing();
    return queued && { queued };
  }

  private startRounds(): void {
    for (const replica of this.resuming) {
      if (replica.isPaused) replica.reports.changed();
      replica.isPaused = false;
      const server = this.serverOfEndpoint(replica);
      server?.reminders.endPause();
      server?.sittingOut.clear();
    }
    this.resuming.clear();
    for (const server of this.dueRounds) if (!server.reminders.isServerBusy) server.startRound();
    this.dueRounds.clear();
  }

  private startWalk(list: Queued[]): void {
    this.mustWalkAgain = false;
    this.list = list;
    this.nextIndex = 0;
    this.holdups = new Holdups(allTables());
    this.passed.clear();
  }

  /** Goes on to the next write that can be tried. */
  private walk(): Sendable | undefined {
    if (this.mustWalkAgain) this.startWalk(allWrites());
    for (; this.nextIndex < this.list.length; this.nextIndex++) {
      const queued = this.list[this.nextIndex];
      if (!isQueued(queued) || this.passed.has(queued.write)) continue;
      if (!this.isFree(queued)) {
        this.pass(queued);
        continue;
      }
      const blocker = this.holdups.blockerOf(queued);
      if (!blocker) return queued;
      this.pass(queued, blocker);
    }
    this.list = [];
    this.nextIndex = 0;
    return undefined;
  }

  /** Whether nothing but an earlier write of another record could keep it from being tried. */
  private isFree(queued: Queued): queued is Sendable {
    const { replica, write } = queued;
    if (!replica) return false;
    const server = this.serverOf(queued as Sendable);
    server.reminders.listen();
    return !replica.isPaused && server.canTake(write) && canTry(replica, write);
  }

  private pass(queued: Queued, blocker?: Held): void {
    const { replica, write } = queued;
    const first = replica?.queue.firstOf(write.id) ?? write;
    const isInTrouble = !!write.refusal || !!replica?.troubles.get(write)?.isSuspect;
    const isLasting = isInTrouble || !!(blocker ?? this.passed.get(first)?.held)?.isLasting;
    const held = { ...queued, isLasting };
    // With an answer, the server has it already.
    if (!write.answer) this.holdups.add(held);
    this.passed.set(write, { held, blocker });
    if (!blocker) return;
    replica!.reports.changed();
    if (!blocker.replica) this.warnOfAbsent(blocker.table, queued.table);
  }

  private warnOfAbsent(absentTable: string, table: string): void {
    if (this.warnedTables.has(absentTable)) return;
    this.warnedTables.add(absentTable);
    const message =
      `A write to "${table}" waits for an earlier one to "${absentTable}", whose offline ` +
      'endpoint has not been made. Require every offline class in alloy.js.';
    log('warn', 'write-held', message);
  }

  /** No write was found for a probe. Says whether those that failed as probes get a new turn. */
  private endProbing(): boolean {
    for (const server of this.servers.values()) {
      if (!server.probingFor) continue;
      if (server.failedProbes.size > 0) this.mustWalkAgain = true;
      else server.stopProbing();
      server.failedProbes.clear();
    }
    return this.mustWalkAgain;
  }

  private async send(queued: Sendable, nudge?: { mayProbe: boolean }): Promise<void> {
    const { replica, write } = queued;
    const server = this.serverOf(queued);
    try {
      if (await attempt(replica, write)) this.onTaken(queued, server);
    } catch (error) {
      if (isQueued(queued)) this.onFailure(queued, server, error, nudge);
    }
    // The walk has passed this server's writes, as long as it was stalled.
    if (nudge && !server.stalledAt) this.mustWalkAgain = true;
    if (isQueued(queued) && !this.passed.has(write)) this.pass(queued);
  }

  private onTaken({ replica, write }: Sendable, server: Server): void {
    server.forget(write);
    replica.troubles.delete(write);
    if (server.resting.size > 0) return;
    server.reminders.shortenPauses();
    replica.lastError = undefined;
  }

  private onFailure(
    queued: Sendable,
    server: Server,
    error: unknown,
    nudge?: { mayProbe: boolean },
  ): void {
    const { replica, write } = queued;
    const trouble = replica.troubles.get(write) ?? new Trouble();
    replica.troubles.set(write, trouble);
    trouble.note(error, !nudge);
    const { error: failure, verdict } = trouble;
    const isOurFault = failure.name === 'StorageError' || Object(error).status === undefined;
    if (isOurFault && failure.message !== replica.lastError?.message) reportFailure(error);
    replica.lastError = failure;
    replica.reports.changed();

    if (verdict === 'unauthorized') {
      replica.troubles.delete(write);
      replica.isPaused = true;
      // A flush that came meanwhile has a new token to try.
      if (!this.resuming.has(replica)) replica.reports.paused(failure);
      return;
    }
    const mayStall = verdict === 'unreachable' || verdict === 'unavailable';
    // After "too many requests", one more request is no way to find out anything.
    const mayProbe = Ti.Network.online !== false && failure.status !== 429;
    server.noteFailure(queued, trouble, mayStall, mayProbe && (nudge?.mayProbe ?? true));
    if (server.stalledAt) this.shareFailure(server, trouble, error);

    const retryAfter = retryAfterOf(error);
    if (retryAfter !== undefined) server.reminders.startPause(retryAfter);
    if (retryAfter !== undefined || failure.status === 429) {
      server.wasToldToWait = true;
      if (trouble.isSuspect && this.hasOtherRecords(replica)) server.sittingOut.add(write);
    }
    if (!replaceIfFailing(replica, write)) mergeUnsent(replica, write);
  }

  private hasOtherRecords(replica: Replica): boolean {
    return [...replicas.values()].some(
      (each) => (each.storage.queueIfLoaded?.recordCount ?? 0) > (each === replica ? 1 : 0),
    );
  }

  /** The other endpoints of a stalled server make no request, and would not know why they wait. */
  private shareFailure(server: Server, { error: failure }: Trouble, error: unknown): void {
    for (const replica of replicas.values()) {
      if (!replica.storage.queueIfLoaded?.writes.size) continue;
      if (this.serverOfEndpoint(replica) !== server) continue;
      replica.lastError = failure;
      replica.isOffline = isConnectionFailure(error);
      replica.reports.changed();
    }
  }

  private planRounds(): void {
    for (const server of this.servers.values()) {
      server.hasJustAnswered = false;
      if (server.needsAnotherRound) server.reminders.startPause();
      else if (!server.reminders.isServerBusy) server.reminders.endPause();
    }
    this.review();
  }
}

export const sender = new Sender();
