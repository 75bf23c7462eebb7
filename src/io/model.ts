// The record class behind the target of a request.
import { Collection, Record, schemaOf, type SchemaSummary } from '../core';

export type Model = typeof Record;

export const modelOf = (target: Record | Collection): Model =>
  (target instanceof Collection ? target.model : target.constructor) as Model;

export const schemaFor = (target: Record | Collection): SchemaSummary => schemaOf(modelOf(target));

export const hasOwnParse = (target: Record | Collection): boolean =>
  modelOf(target).prototype.parse !== Record.prototype.parse;

export const hasOwnToJSON = (target: Record | Collection): boolean =>
  modelOf(target).prototype.toJSON !== Record.prototype.toJSON;
