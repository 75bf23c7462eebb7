import type { Reply } from '../../headless/network/routes';
import { type JsonObject, plainJson, type Visitor } from './replies';
import { plainXml } from './xml';

function contentOf(key: string, { json, xml, body }: JsonObject, visit?: Visitor): Reply {
  if (typeof body === 'string') return { body };
  if (xml === undefined) return { json: plainJson(json, [key, 'json'], visit) };
  return { headers: { 'Content-Type': 'text/xml' }, body: plainXml(xml, [key, 'xml'], visit) };
}

/** A learnt reply as a route gives it. */
export function plainReply(key: string, reply: JsonObject, visit?: Visitor): Reply {
  const content = contentOf(key, reply, visit);
  return reply.status === undefined ? content : { status: Number(reply.status), ...content };
}
