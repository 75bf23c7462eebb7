// A class with `id: Number` cannot hold a 64-bit id. Such a record gets NaN or a rounded id.
import { classNameOf, log, schemaOf } from '../core';
import { hasNumberId } from './local';
import type { Model } from './model';

const warned = new WeakSet<Model>();

/** Warns once for each class. */
export function warnOfWideId(Model: Model, id: unknown): void {
  const isWide = Math.abs(Number(id)) > Number.MAX_SAFE_INTEGER;
  if (!isWide || warned.has(Model) || !hasNumberId(schemaOf(Model))) return;
  warned.add(Model);
  const problem = `the id ${id} is beyond 2^53, where a Number loses digits`;
  const advice = 'Declare the id as a String.';
  log('warn', 'wide-id', `${classNameOf(Model.prototype)}: ${problem}. ${advice}`, { id });
}
