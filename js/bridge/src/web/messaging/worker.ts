// `Worker`, as its owner sees it: https://html.spec.whatwg.org/multipage/workers.html
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { reportError } from '../../base/loop/errors.ts';
import { call, onMessage } from '../../host/services.ts';
import { APP_ORIGIN, resolveAddress } from '../url.ts';
import { deliver, leavePort, listen, peerOf, post } from './queues.ts';
import { serialize, transferList, type TransferOptions } from './serialize.ts';

/** What a worker left uncaught. Without a place, its script could not be loaded. */
export interface WorkerError {
  name: string;
  message: string;
  stack: string;
  place: { message: string; filename: string; lineno: number; colno: number } | null;
}

/** By realm. */
const running = new Map<number, Worker>();

export class Worker extends EventTarget {
  readonly #realm: number;
  readonly #port: number;

  constructor(address: unknown, options?: { type?: string; name?: string }) {
    super();
    const { type = 'classic', name = '' } = options ?? {};
    if (type !== 'classic' && type !== 'module') {
      throw new TypeError(`A worker's type is 'classic' or 'module', not '${type}'.`);
    }
    const url = resolveAddress(address);
    if (!url) throw new DOMException(`'${address}' is not a valid URL.`, 'SyntaxError');
    if (url.origin !== APP_ORIGIN && url.protocol !== 'data:') {
      throw new DOMException(`${url.href} is not one of the app's own files.`, 'SecurityError');
    }
    const script = { url: url.href, isModule: type === 'module', name: `${name}` };
    [this.#realm, this.#port] = call<[number, number]>('workers', 'start', script);
    running.set(this.#realm, this);
    listen(this.#port, (message) => deliver(this, message));
  }

  postMessage(data: unknown, options?: TransferOptions): void {
    post({ port: peerOf(this.#port) }, serialize(data, transferList(options)));
  }

  terminate(): void {
    leavePort(this.#port, 'close');
    if (running.delete(this.#realm)) call('workers', 'terminate', { realm: this.#realm });
  }
}

defineHandlers(Worker.prototype, 'message messageerror error');

onMessage<[number, WorkerError]>('workerError', ([realm, { name, message, stack, place }]) => {
  const worker = running.get(realm);
  const init = { cancelable: true, error: null, ...place };
  if (
    !worker ||
    !fromEventLoop(() => fire(worker, place ? new ErrorEvent('error', init) : 'error'))
  )
    return;
  const error = Object.assign(new Error(message), { name, stack });
  if (place) reportError(error);
  else call('runtime', 'log', { text: `rvst: a worker could not start: ${name}: ${message}` });
});

onMessage<number>('workerEnded', (realm) => running.delete(realm));
