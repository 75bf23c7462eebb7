// record.fetch()
import {
  classNameOf,
  describe,
  hasOwnParse,
  isPlainObject,
  log,
  sameId,
  wrongShape,
} from '../internals';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { collectionsOf } from './activity';
import { applyToTarget, giveUpFailedEdits, isOutdated, warnOfOtherId, writeReply } from './replies';
import { Request } from './request';
import type { IOOptions } from './types';

/** Tells the endpoint what storage holds for the record, as far as this read can be trusted. */
export function noteRead(request: Request, record: Record, values: PlainData): void {
  request.endpoint?._noteStored?.(record, values, (name) => isOutdated(request, record, name));
}

export class RecordRead extends Request<Record> {
  constructor(record: Record, given?: IOOptions) {
    super(record, 'reads', given, collectionsOf(record));
  }

  protected send(): unknown {
    const { target, options } = this;
    return this.endpointWith('read').read(options.id ?? target.id, options, target);
  }

  protected override accept(response: unknown): void {
    // An empty reply, such as 304, says that nothing has changed.
    if (response === undefined) return;
    const { target, options } = this;
    const idBefore = target.id;
    giveUpFailedEdits(this, target);
    const { update, values } = applyToTarget(this, response, true);
    if (Object.keys(values).length === 0) return this.reportBlank(response);

    const hasOtherId = idBefore != null && !sameId(idBefore, options.id ?? target.id);
    if (hasOtherId && options.id == null) warnOfOtherId(target, idBefore);
    // Under its old id, a save would put this data over another record's.
    const keptOldId = hasOtherId && !(target._schema.idAttribute in values);
    const idUpdate = keptOldId ? this.takeId(options.id) : null;
    noteRead(this, target, values);
    update?.announce();
    idUpdate?.announce();
  }

  private takeId(id: unknown): ReturnType<Record['_apply']> {
    const { target } = this;
    return writeReply(this, () => target._apply({ [target._schema.idAttribute]: id }, {}));
  }

  /** A `parse` may have used the reply in another way, and `{}` may be all that is stored. */
  private reportBlank(response: unknown): void {
    const { target, options } = this;
    const keys = isPlainObject(response) ? Object.keys(response) : undefined;
    const isParsed = options.parse && hasOwnParse(target);
    if (response === null || (!isParsed && keys?.length !== 0)) {
      const expected = 'a reply with some of its attributes (parse() can pick them out)';
      throw wrongShape(expected, keys?.length ? `{ ${keys.join(', ')} }` : response).at(target);
    }
    const source = isParsed
      ? `what parse() made of the reply, ${describe(response)},`
      : 'the reply';
    log('warn', 'unexpected-reply', `${classNameOf(target)}: ${source} has no attribute of it.`, {
      record: target,
      response,
    });
  }
}
