// The bridge as its hosts see it. The types are the bridge's own.
import type { Embedding, Host } from '../../../bridge/src/host/host.ts';
import type { HostReply } from '../../../bridge/src/host/method.ts';
import type { Settings } from '../../../bridge/src/host/protocol/index.ts';

export type { Embedding, Host, HostReply, Settings };

export interface Bridge {
  wake(): void;
  rejected(reason: unknown, promise: unknown): void;
  threw(error: unknown): void;
}

export interface BridgeChunk {
  start(host: Host, settings: Settings, embedding?: Embedding): Bridge;
}

/** Resolves an import to an address; a bare name resolves to nothing. */
export function resolveImport(specifier: string, base: string): string | undefined {
  const isAddress =
    /^\.{0,2}\//.test(specifier) || /^(?!node:|file:)[a-z][\w+.-]*:/i.test(specifier);
  return isAddress ? new URL(specifier, base).href : undefined;
}
