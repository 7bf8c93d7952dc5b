// Carries Vite's hot-update protocol over a child process's pipe.
import type { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { type Duplex, Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { HotChannel, HotPayload } from 'vite';
import { type Packet, Tunnel, TUNNEL_EVENT } from './tunnel.ts';

type Listener = (...args: unknown[]) => void;

export const LOG_EVENT = 'rvst:log';
/** Names a saved file that needs no update. */
export const UNCHANGED_EVENT = 'rvst:unchanged';

export class PipeChannel {
  /** The listeners of the server that is running. */
  #events?: EventEmitter;
  #child?: ChildProcess;

  /** `accept` gets the HTTP connections that the app makes. */
  join(child: ChildProcess, accept: (connection: Duplex) => void): void {
    const tunnel = new Tunnel(this.send, accept);
    this.#child = child;
    child.on('message', (payload: HotPayload) => {
      if (payload.type !== 'custom') return;
      if (payload.event === TUNNEL_EVENT) return tunnel.receive(payload.data as Packet);
      if (payload.event === 'vite:client:connect') this.#events?.emit('connection', this);
      this.#events?.emit(payload.event, payload.data, this);
    });
  }

  /** A stream whose lines the app prints, since only it can do so without tearing its picture. */
  logThroughApp(): Writable {
    const write = (chunk: Buffer, _: unknown, done: () => void) => {
      const data = stripVTControlCharacters(`${chunk}`).trimEnd();
      if (this.#child?.connected) this.send({ type: 'custom', event: LOG_EVENT, data });
      else process.stderr.write(chunk);
      done();
    };
    return new Writable({ write });
  }

  readonly send = (payload: HotPayload): void => {
    if (this.#child?.connected) this.#child.send(payload, () => {});
  };

  /** One server's end. Vite starts a new server when its config changes, and the app starts over on that. */
  transport(): HotChannel {
    const events = new EventEmitter();
    return {
      send: this.send,
      on: (event: string, listener: unknown) => void events.on(event, listener as Listener),
      off: (event, listener) => void events.off(event, listener as Listener),
      listen: () => {
        this.#events = events;
        this.send({ type: 'full-reload' });
      },
    };
  }
}
