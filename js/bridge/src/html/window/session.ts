// What a window keeps from one page to the next: its history and its `sessionStorage`.
import { settings } from '../../host/host.ts';
import { Page } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import type { Bytes } from '../../web/encoding.ts';
import { deserialize } from '../../web/messaging/deserialize.ts';
import { serialize } from '../../web/messaging/serialize.ts';
import { fromBytes, toBytes } from '../../web/messaging/serialized.ts';

export interface Entry {
  url: string;
  state: unknown;
  /** Entries with the same number belong to one page, and moving between them loads nothing. */
  page: number;
  scroll?: [number, number];
}

interface Session {
  entries: Entry[];
  index: number;
  scrollRestoration: string;
  storage: Map<string, string>;
}

function begin(url: string, storage = new Map<string, string>()): Session {
  return { entries: [{ url, state: null, page: 0 }], index: 0, scrollRestoration: 'auto', storage };
}

export const session = settings.window!.hasSession
  ? (deserialize(fromBytes(call(Page.takeSession))).data as Session)
  : begin(settings.url);

export const currentEntry = () => session.entries[session.index]!;

export function packSession(): Bytes {
  return toBytes(serialize(session));
}

/** The session of a window that this one opens, which starts with a copy of the storage. */
export function packNewSession(url: string): Bytes | undefined {
  return session.storage.size > 0 ? toBytes(serialize(begin(url, session.storage))) : undefined;
}
