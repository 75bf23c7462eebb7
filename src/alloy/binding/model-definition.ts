import { type Collection, describe, log, type Record } from '../../core';
import { load } from '../on-demand';
import { type OnBinding, paceMarkupHandlers } from './markup-handlers';

type Class<Instance> = abstract new (...args: never[]) => Instance;

/** A record class or a collection class. */
export type DataClass = Class<{ readonly cid: string; toJSON(): unknown }>;

/** What Alloy reads from a file in app/models. */
export interface ModelDefinition {
  readonly config: object;
  extendModel(standIn: { readonly migrations?: readonly unknown[] }): Class<object>;
  extendCollection(): Class<object>;
}

const isClassOf = (Type: unknown, Base: Class<object>): boolean =>
  typeof Type === 'function' && (Type === Base || Type.prototype instanceof Base);

export function modelDefinitionOf(Type: DataClass, onBinding: OnBinding): ModelDefinition {
  const records = load.records();
  const isCollection = isClassOf(Type, records.Collection);
  if (!isCollection && !isClassOf(Type, records.Record)) {
    const given =
      typeof Type === 'function' ? `the function ${Type.name || '(anonymous)'}` : describe(Type);
    throw new TypeError(
      `definition needs a record class or a collection class of ti-anneal, but got ${given}.`,
    );
  }
  const Model = (isCollection ? (Type as typeof Collection).model : Type) as typeof Record;
  const List = isCollection ? Type : Model.Collection;
  paceMarkupHandlers(Model.prototype, onBinding);
  paceMarkupHandlers(List.prototype, onBinding);
  return {
    config: {},
    extendModel({ migrations }) {
      if (migrations?.length) {
        const reason = "they belong to Alloy's sql adapter. sqliteIO adds new columns by itself.";
        log(
          'warn',
          'ignored-migrations',
          `The migrations of ${Model.name} in app/migrations do not run: ${reason}`,
        );
      }
      return Model;
    },
    extendCollection: () => List,
  };
}
