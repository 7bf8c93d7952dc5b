// `fetch`: the app's own files, inline data, blobs and the network.
import { settings } from '../../host/host.ts';
import { callForBytes } from '../../host/services.ts';
import { queueTask } from '../../loop/tasks.ts';
import { decodeText } from '../encoding.ts';
import { parseAddress } from '../url.ts';
import { Headers } from './headers.ts';
import { Request, type RequestInit, Response } from './messages.ts';
import { transfer } from './transfer.ts';

export { Headers, Request, Response };

const LINE_FEED = 10;

function readLocal({ url, method }: Request, isOwnFile: boolean): Response {
  let response: Response;
  try {
    const answer = callForBytes('runtime', 'read', { url });
    const split = answer.indexOf(LINE_FEED);
    const body = answer.subarray(split + 1);
    const type = decodeText(answer.subarray(0, split));
    const headers = { 'content-type': type, 'content-length': `${body.length}` };
    response = new Response(method === 'HEAD' ? null : body, { statusText: 'OK', headers });
  } catch (cause) {
    const { message } = cause as Error;
    if (!isOwnFile) throw new TypeError(`Failed to fetch: ${message}`, { cause });
    response = new Response(message, { status: 404, statusText: 'Not Found' });
  }
  return Object.assign(response, { type: 'basic', url: url.split('#')[0] });
}

export async function fetch(input: unknown, init?: RequestInit): Promise<Response> {
  const request = new Request(input, init);
  request.signal.throwIfAborted();
  const { origin, protocol } = parseAddress(request.url)!;
  const isHttp = protocol === 'http:' || protocol === 'https:';
  if (isHttp && origin !== parseAddress(settings.url)!.origin) {
    const body = await request.bytes();
    request.signal.throwIfAborted();
    return transfer(request, body);
  }
  await new Promise<void>((resolve) => queueTask(resolve));
  request.signal.throwIfAborted();
  return readLocal(request, isHttp);
}
