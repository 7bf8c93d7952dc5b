// Carries Vite's hot-update protocol over a child process's pipe.
import type { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { HotChannel, HotPayload } from 'vite';

type Listener = (...args: unknown[]) => void;

export const LOG_EVENT = 'rvst:log';

export class PipeChannel implements HotChannel {
  /** Only the project's own app is at the other end. */
  readonly skipFsCheck = true;
  readonly #events = new EventEmitter();
  #child?: ChildProcess;

  join(child: ChildProcess): void {
    this.#child = child;
    child.on('message', (payload: HotPayload) => {
      if (payload.type === 'custom') this.#events.emit(payload.event, payload.data, this);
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

  readonly on = (event: string, listener: unknown): void =>
    void this.#events.on(event, listener as Listener);

  readonly off = (event: string, listener: unknown): void =>
    void this.#events.off(event, listener as Listener);
}
