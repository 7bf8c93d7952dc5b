// The global object of a worker.
// https://html.spec.whatwg.org/multipage/workers.html#dedicatedworkerglobalscope
import {
  EventTarget,
  windowTarget,
  holdMessages,
  letMessagesIn,
} from '../base/events/event-target.ts';
import { defineHandlers } from '../base/events/handlers.ts';
import { DOMException } from '../base/exception.ts';
import { reportError, setErrorFilter } from '../base/loop/errors.ts';
import { installAnimationFrames } from '../base/loop/frame-callbacks.ts';
import { endRealm } from '../base/loop/realm.ts';
import { queueTask } from '../base/loop/tasks.ts';
import { defineGlobal, expose, illegalConstructor, lazyGlobal } from '../base/webidl.ts';
import { host, settings } from '../host/host.ts';
import { lazily } from '../host/parts.ts';
import { Runtime, type WorkerError, Workers } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { ADDRESS_PARTS } from '../web/address.ts';
import { offerError, placeOf } from '../web/error-events.ts';
import { deliver, listen, peerOf, post } from '../web/messaging/queues.ts';
import { serialize, transferList, type TransferOptions } from '../web/messaging/serialize.ts';
import { installNavigator } from '../web/navigator.ts';
import { parseAddress, resolveAddress } from '../web/url.ts';

const nativePart = lazily(() => import('../web/native/index.ts'));

let isClosing = false;

class WorkerGlobalScope extends EventTarget {
  constructor() {
    super();
    illegalConstructor();
  }
}

class DedicatedWorkerGlobalScope extends WorkerGlobalScope {}

class WorkerLocation {
  constructor() {
    const address = parseAddress(settings.url)!;
    const parts = ADDRESS_PARTS.filter((part) => part !== 'username' && part !== 'password');
    for (const part of ['href', 'origin', ...parts] as const) {
      Object.defineProperty(this, part, { value: address[part], enumerable: true });
    }
  }

  toString(): string {
    return settings.url;
  }
}

const readScript = (url: string) => call(Runtime.readScript, url);

function importScripts(...addresses: unknown[]): void {
  if (settings.worker!.isModule) throw new TypeError('A module worker imports with `import`.');
  const urls = addresses.map((address) => {
    const url = resolveAddress(address);
    if (!url) throw new DOMException(`'${address}' is not a valid URL.`, 'SyntaxError');
    return url.href;
  });
  for (const url of urls) {
    let source;
    try {
      source = readScript(url);
    } catch (cause) {
      throw new DOMException((cause as Error).message, 'NetworkError');
    }
    host.evaluate(source, url);
  }
}

function tellOwner(thrown: unknown, place: WorkerError['place']): void {
  const {
    name,
    message,
    stack = '',
  } = thrown instanceof Error ? thrown : new Error(String(thrown));
  // An error's fields may have been set to anything.
  const error = { name: String(name), message: String(message), stack: String(stack), place };
  call(Workers.reportError, error);
}

export function installWorkerScope(): void {
  const { name, port } = settings.worker!;
  expose({ WorkerGlobalScope, DedicatedWorkerGlobalScope, WorkerLocation });
  Object.setPrototypeOf(globalThis, DedicatedWorkerGlobalScope.prototype);
  Reflect.deleteProperty(globalThis, Symbol.toStringTag);
  defineHandlers(WorkerGlobalScope.prototype, 'error unhandledrejection rejectionhandled');
  defineHandlers(DedicatedWorkerGlobalScope.prototype, 'message messageerror');
  const members = {
    name,
    importScripts,
    postMessage: (data: unknown, options?: TransferOptions) =>
      post({ port: peerOf(port) }, serialize(data, transferList(options))),
    close() {
      isClosing = true;
      queueTask(endRealm, -Infinity);
    },
  };
  for (const [key, value] of Object.entries(members)) defineGlobal(key, value);
  lazyGlobal('location', () => new WorkerLocation());
  lazyGlobal('__rvst', () => (settings.isManaged ? Object.freeze({}) : nativePart().shared));
  installNavigator('WorkerNavigator');
  installAnimationFrames();
  setErrorFilter((error) => {
    if (!offerError(error)) tellOwner(error, placeOf(error));
    return true;
  });
}

export async function runWorkerScript(): Promise<void> {
  const { isModule, isImported, port } = settings.worker!;
  let source;
  try {
    source = isImported ? '' : readScript(settings.url);
  } catch (error) {
    tellOwner(error, null);
    return endRealm();
  }
  holdMessages(() => listen(port, (message) => isClosing || deliver(windowTarget, message)));
  try {
    if (isModule || isImported) await host.importModule(settings.url);
    else host.evaluate(source, settings.url);
  } catch (error) {
    reportError(error);
  }
  letMessagesIn();
}
