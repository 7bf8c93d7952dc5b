// Carries HTTP connections between the app and Vite's server as messages, so that no socket is needed.
import { Duplex } from 'node:stream';
import type { HotPayload } from 'vite';

export const TUNNEL_EVENT = 'rvst:tunnel';

/** Names one connection. With neither `bytes` nor `ends`, that has been dropped. */
export interface Packet {
  id: string;
  opens?: true;
  /** In Base64. */
  bytes?: string;
  ends?: true;
}

/** Node's HTTP tunes a socket with these, which mean nothing here. */
class Connection extends Duplex {
  readonly remoteAddress = '127.0.0.1';
  setTimeout = () => this;
  setNoDelay = () => this;
  setKeepAlive = () => this;
}

/** One end of the tunnel. */
export class Tunnel {
  readonly #connections = new Map<string, Duplex>();
  readonly #send: (packet: Packet) => void;
  readonly #accept?: (connection: Duplex) => void;

  constructor(send: (payload: HotPayload) => void, accept?: (connection: Duplex) => void) {
    this.#send = (data) => send({ type: 'custom', event: TUNNEL_EVENT, data });
    this.#accept = accept;
  }

  connect(id: string): Duplex {
    this.#send({ id, opens: true });
    return this.#add(id);
  }

  receive({ id, opens, bytes, ends }: Packet): void {
    if (opens) return this.#accept?.(this.#add(id));
    const connection = this.#connections.get(id);
    if (bytes !== undefined) connection?.push(bytes, 'base64');
    else if (ends) connection?.push(null);
    // What has arrived is still the reader's.
    else if (connection?.readableLength) connection.push(null);
    else connection?.destroy();
  }

  close(): void {
    for (const connection of this.#connections.values()) connection.destroy();
  }

  #add(id: string): Duplex {
    const sendThen = (packet: Packet, done: () => void) => {
      this.#send(packet);
      done();
    };
    const connection = new Connection({
      allowHalfOpen: false,
      read() {},
      write: (chunk: Buffer, _, done) => sendThen({ id, bytes: chunk.toString('base64') }, done),
      final: (done) => sendThen({ id, ends: true }, done),
      destroy: (error, done) => {
        this.#connections.delete(id);
        sendThen({ id }, () => done(error));
      },
    });
    this.#connections.set(id, connection);
    return connection;
  }
}
