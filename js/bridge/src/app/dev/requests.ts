// Sends a realm's requests for its own origin to Vite's server.
import { ABORT_EVENT, REQUEST_EVENT, type ResponsePart } from '../../host/dev-protocol.ts';
import type { ServerAnswer, ServerRequest } from '../../host/host.ts';
import { Encoding } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { toBase64 } from '../../web/encoding.ts';
import { emit } from './line.ts';

const listeners = new Map<number, (part: ResponsePart) => void>();
let lastId = 0;

export const receivePart = (part: ResponsePart) => listeners.get(part.id)?.(part);

function bytesOf(base64: string): Uint8Array {
  const text = call(Encoding.fromBase64, base64)!;
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export async function request({
  body,
  onAbort,
  ...fields
}: ServerRequest): Promise<ServerAnswer | undefined> {
  const id = ++lastId;
  const parts: ResponsePart[] = [];
  let wake = () => {};
  listeners.set(id, (part) => {
    if (!part.head && part.bytes === undefined) listeners.delete(id);
    parts.push(part);
    wake();
  });
  const next = async () => {
    if (parts.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    const part = parts.shift()!;
    if (part.error !== undefined) throw new Error(part.error);
    return part;
  };
  const destroy = () => {
    emit(ABORT_EVENT, id);
    receivePart({ id, error: 'the request was aborted' });
  };
  async function* chunks() {
    for (let part; (part = await next()).bytes !== undefined;) yield bytesOf(part.bytes);
  }
  emit(REQUEST_EVENT, { id, ...fields, body: body && toBase64(body) });
  onAbort?.(destroy);
  const { head } = await next();
  return head && { ...head, body: Object.assign(chunks(), { destroy }) };
}
