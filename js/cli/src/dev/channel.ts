// Carries Vite's hot-update protocol over a child process's pipe.
import type { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { HotChannel, HotPayload } from 'vite';

type Listener = (...args: unknown[]) => void;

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

  readonly send = (payload: HotPayload): void => {
    if (this.#child?.connected) this.#child.send(payload, () => {});
  };

  readonly on = (event: string, listener: unknown): void =>
    void this.#events.on(event, listener as Listener);

  readonly off = (event: string, listener: unknown): void =>
    void this.#events.off(event, listener as Listener);
}
