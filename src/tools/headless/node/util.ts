// Node's util, except for what would reach this process, and with what newer Nodes have dropped.
import util from 'node:util';
import type { Host } from '../proxy/host';
import { type Callback, isFunction, isObject, type Table } from '../types';
import type { Mirror } from './mirror';

const TYPE_CHECKS: Record<string, (value: unknown) => boolean> = {
  isArray: Array.isArray,
  isBoolean: (value) => typeof value === 'boolean',
  isDate: util.types.isDate,
  isError: util.types.isNativeError,
  isFunction,
  isNull: (value) => value === null,
  isNullOrUndefined: (value) => value == null,
  isNumber: (value) => typeof value === 'number',
  isObject,
  isPrimitive: (value) => !isObject(value) && !isFunction(value),
  isRegExp: util.types.isRegExp,
  isString: (value) => typeof value === 'string',
  isSymbol: (value) => typeof value === 'symbol',
  isUndefined: (value) => value === undefined,
};

export function utilOf({ clock, journal, realm }: Host, mirror: Mirror): unknown {
  function expectFunction(original: unknown): asserts original is Callback {
    if (isFunction(original)) return;
    const received = `Received type ${typeof original}`;
    throw realm.typeError(`The "original" argument must be of type Function. ${received}`);
  }

  function promisify(original: unknown): unknown {
    expectFunction(original);
    const custom: unknown = Reflect.get(original, util.promisify.custom);
    if (custom) return custom;
    return realm.adoptFunction(function (this: unknown, ...args: unknown[]) {
      return new realm.Promise((resolve, reject) => {
        const settle = (error: unknown, result: unknown): void =>
          error ? reject(error) : resolve(result);
        original.call(this, ...args, settle);
      });
    });
  }
  promisify.custom = util.promisify.custom;

  function callbackify(original: unknown): unknown {
    expectFunction(original);
    const falsyRejection = (reason: unknown): Error =>
      Object.assign(realm.error('Promise was rejected with falsy value'), { reason });
    return realm.adoptFunction(function (this: unknown, ...args: unknown[]) {
      const callback = (args.pop() as Callback).bind(this);
      (original.apply(this, args) as Promise<unknown>).then(
        (result) => clock.schedule(callback, 0, [null, result]),
        (error) => clock.schedule(callback, 0, [error || falsyRejection(error)]),
      );
    });
  }

  function deprecate(original: Callback, message: string): unknown {
    let hasWarned = false;
    return realm.adoptFunction(function (this: unknown, ...args: unknown[]) {
      if (!hasWarned)
        (realm.global.process as NodeJS.Process).emitWarning(message, 'DeprecationWarning');
      hasWarned = true;
      return new.target
        ? Reflect.construct(original, args, new.target)
        : original.apply(this, args);
    });
  }

  const log = (...args: unknown[]): void => journal.log('info', util.format(...args));
  const error = (...args: unknown[]): void => journal.log('error', util.format(...args));
  const { format, formatWithOptions, inherits, inspect, isDeepStrictEqual, types } = util;
  const { TextDecoder, TextEncoder } = util;
  const members: Table = {
    ...{ format, formatWithOptions, inherits, inspect, isDeepStrictEqual, types },
    ...{ TextDecoder, TextEncoder, promisify, callbackify, deprecate },
    ...{ log, print: log, puts: log, debug: error, error },
    ...TYPE_CHECKS,
    isBuffer: (value: unknown) => value instanceof mirror.twinOf(Buffer),
    debuglog: () => () => {},
    _extend: Object.assign,
  };
  return mirror.twinOf(members);
}
