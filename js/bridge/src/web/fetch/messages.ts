// `Request` and `Response`.
import { AbortSignal } from '../abort.ts';
import { resolveAddress } from '../url.ts';
import { Body } from './body.ts';
import { Headers, type HeadersInit, TOKEN } from './headers.ts';

const DEFAULTS = {
  cache: 'default',
  credentials: 'same-origin',
  integrity: '',
  keepalive: false,
  mode: 'cors',
  redirect: 'follow',
  referrer: 'about:client',
  referrerPolicy: '',
};
type Options = typeof DEFAULTS;

export interface RequestInit extends Partial<Options> {
  method?: string;
  headers?: HeadersInit;
  body?: unknown;
  signal?: AbortSignal | null;
}

export function absolute(address: unknown): string {
  const parsed = resolveAddress(address);
  if (!parsed) throw new TypeError(`Invalid URL: ${address}`);
  return parsed.href;
}

function checkedMethod(method: string): string {
  if (!TOKEN.test(method) || /^(connect|trac[ek])$/i.test(method)) {
    throw new TypeError(`"${method}" is not a method that can be used.`);
  }
  return /^(delete|get|head|options|post|put)$/i.test(method) ? method.toUpperCase() : method;
}

export class Request extends Body {
  readonly url: string;
  readonly method: string;
  readonly signal: AbortSignal;
  declare readonly credentials: string;
  declare readonly redirect: string;
  declare readonly keepalive: boolean;
  declare readonly integrity: string;

  constructor(input: unknown, given?: RequestInit) {
    const init = given ?? {};
    const source = input instanceof Request ? input : undefined;
    super(init.body ?? source?.$_take(), new Headers(init.headers ?? source?.headers));
    this.url = source?.url ?? absolute(input);
    this.method = checkedMethod(`${init.method ?? source?.method ?? 'GET'}`);
    this.signal = init.signal ?? source?.signal ?? new AbortSignal();
    for (const name of Object.keys(DEFAULTS) as (keyof Options)[]) {
      Reflect.set(this, name, init[name] ?? Reflect.get(source ?? DEFAULTS, name));
    }
    if (this.$_content && (this.method === 'GET' || this.method === 'HEAD')) {
      throw new TypeError(`A ${this.method} request cannot have a body.`);
    }
  }

  clone(): Request {
    return new Request(this, { body: this.$_copy() });
  }
}

interface ResponseInit {
  status?: number;
  statusText?: string;
  headers?: HeadersInit;
}

export const BODILESS_STATUSES = [101, 103, 204, 205, 304];
export const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

export class Response extends Body {
  status: number;
  statusText: string;
  type = 'default';
  url = '';
  redirected = false;

  constructor(body: unknown = null, { status = 200, statusText = '', headers }: ResponseInit = {}) {
    super(body, new Headers(headers));
    if (!(status >= 200 && status <= 599)) throw new RangeError(`${status} is not a valid status.`);
    if (body !== null && BODILESS_STATUSES.includes(status)) {
      throw new TypeError(`A response with status ${status} cannot have a body.`);
    }
    this.status = status;
    this.statusText = `${statusText}`;
  }

  get ok(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  clone(): Response {
    const { status, statusText, type, url, redirected, headers } = this;
    const copy = new Response(this.$_copy(), { headers });
    return Object.assign(copy, { status, statusText, type, url, redirected });
  }

  static json(data: unknown, init: ResponseInit = {}): Response {
    const text = JSON.stringify(data);
    if (text === undefined) throw new TypeError('The data cannot be written as JSON.');
    const headers = new Headers(init.headers);
    if (!headers.has('content-type')) headers.set('content-type', 'application/json');
    return new Response(text, { ...init, headers });
  }

  static error(): Response {
    return Object.assign(new Response(), { status: 0, type: 'error' });
  }

  static redirect(url: string, status = 302): Response {
    if (!REDIRECT_STATUSES.includes(status)) throw new RangeError(`${status} is not a redirect.`);
    return new Response(null, { status, headers: { location: absolute(url) } });
  }
}
