// Under `rvst dev`, a request for the app's own origin goes to Vite's server first.
import { beginWork } from '../../base/loop/work.ts';
import { host } from '../../host/host.ts';
import { makeStream } from '../streams.ts';
import { BODILESS_STATUSES, Response } from './messages.ts';
import type { Exchange } from './transfer.ts';

/** Resolves to nothing if the server leaves the address to the app's files. */
export async function askDevServer(exchange: Exchange): Promise<Response | undefined> {
  const { url, method, signal } = exchange;
  const endWork = beginWork();
  const fail = (cause: unknown): never => {
    endWork();
    signal.throwIfAborted();
    throw new TypeError(`Failed to fetch ${url}: ${(cause as Error).message}`, { cause });
  };
  const send = async () => {
    const body = exchange.body ? await new Response(exchange.body).bytes() : undefined;
    signal.throwIfAborted();
    const onAbort = (listener: () => void) => signal.addEventListener('abort', listener);
    return host.devServer!.request({ url, method, headers: [...exchange.headers], body, onAbort });
  };
  const answer = await send().catch(fail);
  endWork();
  if (!answer) return;
  const { status, statusText, headers } = answer;
  const chunks = answer.body[Symbol.asyncIterator]();
  // A stream of events has no end for a virtual clock to wait for.
  const isEndless = headers.some((pair) => /^content-type,text\/event-stream/i.test(`${pair}`));
  const body = makeStream({
    async pull(controller) {
      const endRead = isEndless ? undefined : beginWork();
      const step = await chunks.next().catch(fail).finally(endRead);
      if (step.done) controller.close();
      else controller.enqueue(new Uint8Array(step.value));
    },
    cancel: () => void answer.body.destroy(),
  });
  const isEmpty = method === 'HEAD' || BODILESS_STATUSES.includes(status);
  const response = new Response(isEmpty ? null : body, { headers });
  return Object.assign(response, { status, statusText, type: 'basic' });
}
