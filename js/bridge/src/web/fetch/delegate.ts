// In a managed app, the framework answers the requests for its own protocols.
import { isWindingDown } from '../../base/loop/realm.ts';
import { beginSaving, beginWork } from '../../base/loop/work.ts';
import { Delegate, type HttpHead } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { BODILESS_STATUSES, Response } from './messages.ts';
import type { Exchange } from './transfer.ts';

const waiting = new Map<number, (head: HttpHead | null) => void>();
let lastId = 0;

/** Whether the framework answers for an address. It throws if the page's policy forbids that. */
export function isDelegated(url: string): boolean {
  try {
    return call(Delegate.serves, url);
  } catch (cause) {
    throw new TypeError(`Failed to fetch ${url}: ${(cause as Error).message}`, { cause });
  }
}

export async function askDelegate(exchange: Exchange): Promise<Response> {
  const { url, method, signal, body: content } = exchange;
  // Whole bytes go at once, which keeps the requests in their order.
  const sent =
    !content || content instanceof Uint8Array ? content : await new Response(content).bytes();
  const id = ++lastId;
  call(Delegate.request, id, { url, method, headers: [...exchange.headers] }, sent ?? undefined);
  // What `pagehide` asks for is waited for. A command that began earlier may never end.
  const endWork = isWindingDown() ? beginSaving() : beginWork();
  return new Promise((resolve, reject) => {
    const onAbort = () => (endWork(), reject(signal.reason));
    signal.addEventListener('abort', onAbort);
    waiting.set(id, (head) => {
      endWork();
      signal.removeEventListener('abort', onAbort);
      if (!head) return reject(new TypeError(`Failed to fetch ${url}: it got no answer`));
      const response = new Response(null, { headers: head.headers });
      const body = call(Delegate.takeBody, id);
      if (method !== 'HEAD' && !BODILESS_STATUSES.includes(head.status)) response.$_content = body;
      resolve(Object.assign(response, { status: head.status, type: 'basic' }));
    });
  });
}

onMessage('responded', ([id, head]) => {
  waiting.get(id)?.(head);
  waiting.delete(id);
});
