// `trigger`, written so that the common case allocates nothing and makes no call but the handlers':
// one name, no `all` handler, and at most three arguments.
import { existingHub } from './backbone-interop';
import { admit, emitList, snapshotOf } from './dispatch';
import { eachEvent, SEPARATOR } from './names';
import { type EventObject, ONCE } from './subscription';

function triggerAny(source: EventObject, names: unknown, args: unknown[]): EventObject {
  const hub = existingHub(source);
  if (hub) eachEvent(names, undefined, (name) => emitList(hub, source, name, args));
  return source;
}

// It is source text because it has to be a non-strict function. Without a JIT, a rest parameter or
// the `arguments` object costs more than the whole dispatch, on every call. `arguments.length` is
// free, and `trigger.arguments`, which strict code lacks, is paid for only when it is read.
// The loop is here and not in a typed function because that call would add a sixth to the time.
// The SDK does not transpile text, so this is ES5.
const SOURCE = `return function trigger(name, a, b, c) {
  var hub = this._hub;
  var count = arguments.length - 1;
  if (count > 3) return triggerAny(this, name, [].slice.call(trigger.arguments, 1));

  var isSimple = hub != null && hub.all == null && typeof name === 'string';
  var channel = isSimple && hub.channels[name];
  if (!channel) {
    if (hub === null || (isSimple && !SEPARATOR.test(name))) return this;
    return triggerAny(this, name, [a, b, c].slice(0, count));
  }

  var list = channel.snapshot || snapshotOf(channel);
  for (var i = 0, length = list.length; i < length; i++) {
    var entry = list[i];
    if (entry.flags >= ${ONCE} && !admit(entry, this)) continue;
    var receiver = entry.context == null ? this : entry.context;
    if (count < 1) entry.callback.call(receiver);
    else if (count < 2) entry.callback.call(receiver, a);
    else if (count < 3) entry.callback.call(receiver, a, b);
    else entry.callback.call(receiver, a, b, c);
  }
  return this;
}`;

const makeTrigger = new Function('admit', 'SEPARATOR', 'snapshotOf', 'triggerAny', SOURCE);

export const trigger: unknown = makeTrigger(admit, SEPARATOR, snapshotOf, triggerAny);
