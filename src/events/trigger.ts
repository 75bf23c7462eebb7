import { existingHub } from './backbone-interop';
import { admit, emitList, snapshotOf } from './dispatch';
import { eachEvent, SEPARATOR } from './names';
import { ONCE, type Party } from './subscription';

function triggerList(source: Party, names: unknown, args: unknown[]): Party {
  const hub = existingHub(source);
  if (hub) eachEvent(names, undefined, (name) => emitList(hub, source, name, args));
  return source;
}

/** The common case, which allocates nothing: one name, no `all` handler, and `count` arguments out of three. */
function triggerFew(
  source: Party,
  name: string,
  count: number,
  a: unknown,
  b: unknown,
  c: unknown,
): Party {
  const hub = source._hub;
  if (hub === null) return source;
  const isSimple = hub !== undefined && hub.all === null && typeof name === 'string';
  const channel = isSimple ? hub.channels[name] : undefined;
  if (channel === undefined)
    return isSimple && !SEPARATOR.test(name)
      ? source
      : triggerList(source, name, [a, b, c].slice(0, count));

  const subscriptions = channel.snapshot ?? snapshotOf(channel);
  for (let index = 0, { length } = subscriptions; index < length; index++) {
    const subscription = subscriptions[index];
    if (subscription.flags >= ONCE && !admit(subscription, source)) continue;
    const { callback } = subscription;
    const receiver = subscription.context || source;
    if (count > 1) {
      if (count > 2) callback.call(receiver, a, b, c);
      else callback.call(receiver, a, b);
    } else if (count > 0) {
      callback.call(receiver, a);
    } else {
      callback.call(receiver);
    }
  }
  return source;
}

// Without a JIT, a rest parameter or `arguments` costs more than the whole dispatch. Only `arguments.length`
// is free, and only a non-strict function can reach the rest of its arguments on demand.
export const trigger: unknown = new Function(
  'triggerFew',
  'triggerList',
  `return function trigger(name, a, b, c) {
  if (arguments.length <= 4) return triggerFew(this, name, arguments.length - 1, a, b, c);
  return triggerList(this, name, [].slice.call(trigger.arguments, 1));
}`,
)(triggerFew, triggerList);
