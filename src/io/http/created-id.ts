// The id of a new record, where the reply names it only in its Location header.
import { type Id, type Record } from '../../core';
import { schemaFor } from '../model';
import { partsOf } from './address';
import type { HttpResponse } from './types';

const stepsOf = (url: string): string[] =>
  partsOf(url)
    .path.split('/')
    .filter(Boolean)
    .map((step) => step.replace(/\.json$/, ''));

/** The step after the list's own name. Under another name, it is the last of several steps. */
function stepWithId(location: string, listUrl: string): string | undefined {
  const steps = stepsOf(location);
  const listSteps = stepsOf(listUrl);
  const place = steps.lastIndexOf(listSteps[listSteps.length - 1]);
  if (place >= 0) return steps[place + 1];
  const isAboveList = steps.every((step, index) => step === listSteps[index]);
  // A lone step under the host is a page such as /login, unless the list is at the host itself.
  const isPage = steps.length === 1 && listSteps.length > 0 && location.includes('/');
  return isAboveList || isPage ? undefined : steps[steps.length - 1];
}

export function idInLocation(
  { status, headers }: HttpResponse,
  listUrl: string,
  record: Record,
): Id | undefined {
  // With 202, the location is that of the job that will create the record.
  const step = status !== 202 && headers?.location && stepWithId(headers.location, listUrl);
  if (!step) return undefined;
  const { attributes, idAttribute } = schemaFor(record);
  try {
    const id = decodeURIComponent(step);
    const isReadable =
      attributes.find(({ name }) => name === idAttribute)!.jsonOf(id) !== undefined;
    return isReadable ? id : undefined;
  } catch {
    return undefined;
  }
}
