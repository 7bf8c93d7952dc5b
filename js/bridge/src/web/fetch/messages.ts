// `Request` and `Response`.
import type { TransformStream } from 'web-streams-polyfill';
import { readGlobal } from '../../base/globals.ts';
import { accessor, toChoice } from '../../base/webidl.ts';
import { Runtime } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { AbortSignal } from '../abort.ts';
import { resolveAddress } from '../url.ts';
import { Body, type Content } from './body.ts';
import { Headers, type HeadersInit, TOKEN } from './headers.ts';

const DEFAULTS = {
  cache: 'default',
  credentials: 'same-origin',
  integrity: '',
  keepalive: false,
  mode: 'cors',
  priority: 'auto',
  redirect: 'follow',
  referrer: 'about:client',
  referrerPolicy: '',
};
type Options = typeof DEFAULTS;

const CHOICES: Partial<Record<keyof Options, string>> = {
  cache: 'default no-store reload no-cache force-cache only-if-cached',
  credentials: 'omit same-origin include',
  mode: 'same-origin no-cors cors',
  priority: 'high low auto',
  redirect: 'follow error manual',
  referrerPolicy:
    ' no-referrer no-referrer-when-downgrade same-origin origin strict-origin ' +
    'origin-when-cross-origin strict-origin-when-cross-origin unsafe-url',
};

/** https://fetch.spec.whatwg.org/#dom-request */
function readOptions(init: RequestInit, inherited: Options): Options {
  const options = { ...inherited };
  for (const name of Object.keys(DEFAULTS) as (keyof Options)[]) {
    const [given, choices] = [init[name], CHOICES[name]?.split(' ')];
    if (given === undefined || given === null) continue;
    const value = name === 'keepalive' ? !!given : choices ? toChoice(given, choices) : `${given}`;
    Reflect.set(options, name, value);
  }
  if (init.referrer) options.referrer = absolute(init.referrer);
  if ((init.window ?? null) !== null) throw new TypeError("A request's window can only be null.");
  if (options.cache === 'only-if-cached' && options.mode !== 'same-origin')
    throw new TypeError("'only-if-cached' needs the mode 'same-origin'.");
  return options;
}

export interface RequestInit extends Partial<Options> {
  method?: string;
  headers?: HeadersInit;
  body?: unknown;
  signal?: AbortSignal | null;
  window?: unknown;
  duplex?: string;
  /** Set by the APIs that, unlike `fetch`, take a user and a password in an address. */
  $_mayHaveCredentials?: boolean;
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

function takeOver(source: Request): Content {
  const content = source.$_take();
  if (!content || content instanceof Uint8Array) return content;
  // The source's own stream stays locked.
  return content.pipeThrough(
    new (readGlobal<typeof TransformStream>('TransformStream'))<Uint8Array, Uint8Array>(),
  );
}

/** A request holds on to its blob, whose address may be revoked before it is fetched. */
function readBlob(url: string): Uint8Array | undefined {
  try {
    return url.startsWith('blob:') ? call(Runtime.read, url) : undefined;
  } catch {
    // `fetch` tries again, and reports the cause.
    return undefined;
  }
}

export class Request extends Body {
  readonly $_blob: Uint8Array | undefined;
  readonly $_fields: Options & { url: string; method: string; signal: AbortSignal };
  declare readonly url: string;
  declare readonly method: string;
  declare readonly signal: AbortSignal;
  declare readonly credentials: string;
  declare readonly redirect: string;
  declare readonly keepalive: boolean;
  declare readonly integrity: string;

  constructor(input: unknown, given?: RequestInit) {
    const init = given ?? {};
    const source = input instanceof Request ? input : undefined;
    // Nothing is taken from the source until all else has been found valid.
    const fields = {
      ...readOptions(init, source?.$_fields ?? DEFAULTS),
      url: source?.url ?? absolute(input),
      method: checkedMethod(`${init.method ?? source?.method ?? 'GET'}`),
      signal: init.signal ?? source?.signal ?? new AbortSignal(),
    };
    const { url, method, mode } = fields;
    if (!source && !init.$_mayHaveCredentials && /^[^/]*\/\/[^/?#]*@/.test(url))
      throw new TypeError('An address cannot hold a user or a password.');
    if (mode === 'no-cors' && !/^(GET|HEAD|POST)$/.test(method))
      throw new TypeError(`A ${method} request cannot have the mode 'no-cors'.`);
    const body = init.body ?? null;
    if ((body ?? source?.$_content ?? null) !== null && (method === 'GET' || method === 'HEAD'))
      throw new TypeError(`A ${method} request cannot have a body.`);
    if (init.duplex !== undefined) toChoice(init.duplex, ['half']);
    const headers = new Headers();
    if (mode === 'no-cors') headers.$_guard = mode;
    headers.$_fill(init.headers ?? source?.headers ?? []);
    super(body, headers);
    this.$_fields = fields;
    this.$_blob = source ? source.$_blob : readBlob(url);
    if (source && body === null) this.$_content = takeOver(source);
  }

  clone(): Request {
    return new Request(this, { body: this.$_copy() });
  }
}

for (const name of ['url', 'method', 'signal', ...Object.keys(DEFAULTS)]) {
  if (name === 'priority') continue;
  accessor(Request.prototype, name, function (): unknown {
    return Reflect.get(this.$_fields, name);
  });
}

// Only the app's own code makes requests, never a navigation.
const FIXED = {
  destination: '',
  duplex: 'half',
  isHistoryNavigation: false,
  isReloadNavigation: false,
};
for (const [name, value] of Object.entries(FIXED)) accessor(Request.prototype, name, () => value);

export function sealed(response: Response): Response {
  response.headers.$_guard = 'immutable';
  return response;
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

  constructor(body: unknown = null, init?: ResponseInit | null) {
    const { status: given = 200, statusText = '', headers } = init ?? {};
    const status = given & 0xffff;
    super(body, new Headers(headers));
    if (!(status >= 200 && status <= 599)) throw new RangeError(`${status} is not a valid status.`);
    if (body !== null && BODILESS_STATUSES.includes(status)) {
      throw new TypeError(`A response with status ${status} cannot have a body.`);
    }
    this.status = status;
    this.statusText = `${statusText}`;
    if (/[^\t -~\x80-\xff]/.test(this.statusText))
      throw new TypeError(`${JSON.stringify(this.statusText)} is not a status text.`);
  }

  get ok(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  clone(): Response {
    const { status, statusText, type, url, redirected, headers } = this;
    const copy = new Response(this.$_copy(), { headers });
    copy.headers.$_guard = headers.$_guard;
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
    return sealed(Object.assign(new Response(), { status: 0, type: 'error' }));
  }

  static redirect(url: string, status = 302): Response {
    if (!REDIRECT_STATUSES.includes(status)) throw new RangeError(`${status} is not a redirect.`);
    return sealed(new Response(null, { status, headers: { location: absolute(url) } }));
  }
}
