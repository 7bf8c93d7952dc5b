// `Worker`, as its owner sees it: https://html.spec.whatwg.org/multipage/workers.html
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { reportError } from '../../base/loop/errors.ts';
import { Runtime, Workers } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { APP_ORIGIN, resolveAddress } from '../url.ts';
import { deliver, leavePort, listen, peerOf, post } from './queues.ts';
import { serialize, transferList, type TransferOptions } from './serialize.ts';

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
    [this.#realm, this.#port] = call(Workers.start, url.href, type === 'module', `${name}`);
    running.set(this.#realm, this);
    listen(this.#port, (message) => deliver(this, message));
  }

  postMessage(data: unknown, options?: TransferOptions): void {
    post({ port: peerOf(this.#port) }, serialize(data, transferList(options)));
  }

  terminate(): void {
    leavePort(this.#port, 'close');
    if (running.delete(this.#realm)) call(Workers.terminate, this.#realm);
  }
}

defineHandlers(Worker.prototype, 'message messageerror error');

onMessage('workerError', ([realm, { name, message, stack, place }]) => {
  const worker = running.get(realm);
  const init = { cancelable: true, error: null, ...place };
  if (
    !worker ||
    !fromEventLoop(() => fire(worker, place ? new ErrorEvent('error', init) : 'error'))
  )
    return;
  const error = Object.assign(new Error(message), { name, stack });
  if (place) reportError(error);
  else call(Runtime.log, `rvst: a worker could not start: ${name}: ${message}`);
});

onMessage('workerEnded', (realm) => running.delete(realm));
