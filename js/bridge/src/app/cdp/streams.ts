// The IO domain, by which a client reads something large a piece at a time.
import { toBase64 } from '../../web/encoding.ts';
import { type Domain, fail, perSession, type Session } from './session.ts';

const PIECE_BYTES = 1 << 20;

const streamsOf = perSession(() => new Map<string, { bytes: Uint8Array; at: number }>());
let lastHandle = 0;

export function offerStream(session: Session, bytes: Uint8Array): string {
  streamsOf(session).set(`${++lastHandle}`, { bytes, at: 0 });
  return `${lastHandle}`;
}

export const STREAMS: Domain = {
  'IO.read'({ handle, offset, size = PIECE_BYTES }, session) {
    const stream = streamsOf(session).get(handle) ?? fail('Invalid stream handle');
    const from = offset ?? stream.at;
    const piece = stream.bytes.subarray(from, (stream.at = from + size));
    // DevTools drops a piece that comes together with the end.
    return { data: toBase64(piece), base64Encoded: true, eof: piece.length === 0 };
  },
  'IO.close'({ handle }, session) {
    if (!streamsOf(session).delete(handle)) fail('Invalid stream handle');
  },
};
