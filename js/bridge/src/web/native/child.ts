// A child process, one piece of input or output at a time.
import type { SpawnOptions } from '../../../../vite-plugin/native.js';
import { listening } from '../../base/loop/work.ts';
import { toError } from '../../host/errors.ts';
import {
  type CallError,
  type Pipe,
  Processes,
  type ProcessEvent,
  type Signal,
} from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import type { Bytes } from '../encoding.ts';
import { text } from './arguments.ts';

/** Who waits for which event, as the child's number, the event's type and its pipe. */
const waiting = new Map<string, ((data: ProcessEvent['data']) => void)[]>();
let lastChild = 0;

onMessage('process', ([child, { type, data }]) => {
  const key = `${child} ${type === 'output' ? data : type}`;
  waiting.get(key)?.shift()?.(data);
  if (waiting.get(key)?.length === 0) waiting.delete(key);
});

export class Child {
  readonly pid: number;
  readonly exited: Promise<number>;
  readonly #id = ++lastChild;

  constructor(program: unknown, args: unknown, { cwd, env = {}, signal }: SpawnOptions) {
    if (!Array.isArray(args)) throw new TypeError("A program's arguments must be a list.");
    signal?.throwIfAborted();
    const variables = Object.entries(env).map(([name, value]) => [
      name,
      value === undefined || value === null ? null : text(value, `The variable ${name}`),
    ]);
    this.pid = call(Processes.spawn, this.#id, {
      name: text(program, "A program's name"),
      args: Array.from(args, (each) => text(each, 'An argument')),
      cwd: cwd === undefined ? null : text(cwd, 'cwd'),
      env: Object.fromEntries(variables) as Record<string, string | null>,
    });
    const [stopListening, abort] = [listening.begin(), () => this.kill()];
    signal?.addEventListener('abort', abort);
    this.exited = this.#next<number>('exited').finally(() => {
      signal?.removeEventListener('abort', abort);
      stopListening();
    });
  }

  #next<T>(topic: string): Promise<T> {
    const key = `${this.#id} ${topic}`;
    return new Promise((resolve) => {
      waiting.set(key, [...(waiting.get(key) ?? []), resolve as (data: unknown) => void]);
    });
  }

  /** The next piece of output, which is empty at the end. */
  async read(pipe: Pipe): Promise<Bytes> {
    call(Processes.read, this.#id, pipe);
    await this.#next(pipe).finally(listening.begin());
    return call(Processes.take, this.#id, pipe);
  }

  stopReading(pipe: Pipe): void {
    call(Processes.stopReading, this.#id, pipe);
    waiting.get(`${this.#id} ${pipe}`)?.shift()?.(pipe);
    waiting.delete(`${this.#id} ${pipe}`);
  }

  async write(bytes: Uint8Array): Promise<void> {
    call(Processes.write, this.#id, bytes);
    const error = await this.#next<CallError | null>('written');
    if (error) throw toError(error);
  }

  endInput(): void {
    call(Processes.endInput, this.#id);
  }

  kill(signal: Signal = 'SIGTERM'): void {
    call(Processes.kill, this.#id, signal);
  }
}
