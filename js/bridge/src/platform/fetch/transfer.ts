// One HTTP exchange, carried out by the engine on a thread of its own.
import { call, callForBytes, onMessage } from '../../host/services.ts';
import { beginWork } from '../../loop/work.ts';
import { makeStream } from '../streams.ts';
import { BODILESS_STATUSES, REDIRECT_STATUSES, type Request, Response } from './messages.ts';

interface Head {
  url: string;
  status: number;
  statusText: string;
  headers: [string, string][];
}
type News = { id: number; head?: Head; chunk?: true; done?: true; error?: string };

const listeners = new Map<number, (news: News) => void>();
let lastId = 0;

/** What has arrived of a body and has not been read yet. */
class Arrivals {
  chunks = 0;
  done = false;
  failure?: { reason: unknown };
  notify?: () => void;

  async wait(): Promise<void> {
    if (this.chunks > 0 || this.done || this.failure) return;
    await new Promise<void>((resolve) => (this.notify = resolve));
  }
}

function bodyStream(id: number, arrivals: Arrivals, close: () => void) {
  return makeStream({
    async pull(controller) {
      await arrivals.wait();
      if (arrivals.failure) throw arrivals.failure.reason;
      if (arrivals.chunks-- > 0)
        return controller.enqueue(callForBytes('network', 'takeChunk', { id }));
      close();
      controller.close();
    },
    cancel: close,
  });
}

export function transfer(request: Request, body: Uint8Array): Promise<Response> {
  const { url, method, signal } = request;
  const id = ++lastId;
  const arrivals = new Arrivals();
  return new Promise((resolve, reject) => {
    const follow = request.redirect === 'follow';
    call('network', 'fetch', { id, url, method, headers: [...request.headers], follow }, body);
    const endWork = beginWork();
    const onAbort = () => fail(signal.reason);
    const close = () => {
      endWork();
      listeners.delete(id);
      signal.removeEventListener('abort', onAbort);
      call('network', 'close', { id });
    };
    const fail = (reason: unknown) => {
      close();
      arrivals.failure = { reason };
      arrivals.notify?.();
      reject(reason);
    };
    const answer = ({ status, statusText, headers, url: final }: Head) => {
      if (request.redirect === 'error' && REDIRECT_STATUSES.includes(status)) {
        return fail(new TypeError(`Failed to fetch ${url}: it redirects`));
      }
      const empty = method === 'HEAD' || BODILESS_STATUSES.includes(status);
      if (empty) close();
      const response = new Response(empty ? null : bodyStream(id, arrivals, close), { headers });
      const redirected = final !== url.split('#')[0];
      resolve(
        Object.assign(response, { status, statusText, type: 'basic', url: final, redirected }),
      );
    };
    signal.addEventListener('abort', onAbort);
    listeners.set(id, ({ head, chunk, done, error }) => {
      if (error) return fail(new TypeError(`Failed to fetch ${url}: ${error}`));
      if (head) return answer(head);
      if (chunk) arrivals.chunks++;
      if (done) endWork();
      arrivals.done = !!done;
      arrivals.notify?.();
    });
  });
}

onMessage<News>('http', (news) => listeners.get(news.id)?.(news));
