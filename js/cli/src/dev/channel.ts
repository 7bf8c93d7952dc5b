// Carries Vite's hot-update protocol over the app's pipes. `dev_server.rs` is the other end.
import { EventEmitter } from 'node:events';
import { type Readable, Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { HotChannel, HotPayload } from 'vite';
import {
  ABORT_EVENT,
  LOG_EVENT,
  type Request,
  REQUEST_EVENT,
  RESPONSE_EVENT,
} from '../../../bridge/src/host/dev-protocol.ts';
import type { HttpServer } from './http-server.ts';
import type { Question } from './questions.ts';

type Listener = (...args: unknown[]) => void;

interface Realm {
  send(payload: HotPayload): void;
  isPage: boolean;
  requests: Map<number, AbortController>;
}

/** Node's `readline` would also break at U+2028, which JSON may hold. */
function onLines(stream: Readable, listener: (line: string) => void): void {
  let begun = '';
  stream.setEncoding('utf8').on('data', (text: string) => {
    const lines = text.split('\n');
    lines[0] = begun + lines[0];
    begun = lines.pop()!;
    lines.forEach(listener);
  });
}

export class PipeChannel {
  /** The listeners of the server that is running. */
  #events?: EventEmitter;
  readonly #realms = new Map<string, Realm>();
  /** What waits for a page to print it. Missing until the app has the terminal. */
  #unprinted?: string[];

  join(
    toApp: Writable,
    fromApp: Readable,
    http: HttpServer,
    answer: (question: Question) => Promise<unknown>,
  ): void {
    this.#unprinted = [];
    // The app's end is heard of from its process.
    for (const pipe of [toApp, fromApp]) pipe.on('error', () => {});
    onLines(fromApp, (line) => {
      const id = line.slice(0, line.indexOf(' '));
      const text = line.slice(id.length + 1);
      const send = (value: unknown) => void toApp.write(`${id} ${JSON.stringify(value ?? null)}\n`);
      if (!text) return this.#forget(id);
      const message = JSON.parse(text) as Question | HotPayload;
      if ('ask' in message) return void answer(message).then(send);
      if (!this.#realms.has(id)) this.#realms.set(id, { send, isPage: false, requests: new Map() });
      if (message.type === 'custom')
        this.#receive(this.#realms.get(id)!, message.event, message.data, http);
    });
  }

  #receive(realm: Realm, event: string, data: unknown, http: HttpServer): void {
    if (event === ABORT_EVENT) return realm.requests.get(data as number)?.abort();
    if (event === REQUEST_EVENT) return void this.#respond(realm, data as Request, http);
    if (event === 'vite:client:connect') {
      realm.isPage = true;
      this.#print();
      this.#events?.emit('connection', realm);
    }
    this.#events?.emit(event, data, realm);
  }

  async #respond(realm: Realm, request: Request, http: HttpServer): Promise<void> {
    const [{ id }, controller] = [request, new AbortController()];
    realm.requests.set(id, controller);
    for await (const part of http.respond(request, controller.signal))
      realm.send({ type: 'custom', event: RESPONSE_EVENT, data: { id, ...part } });
    realm.requests.delete(id);
  }

  #forget(id: string): void {
    const realm = this.#realms.get(id);
    this.#realms.delete(id);
    realm?.requests.forEach((controller) => controller.abort());
    if (realm?.isPage) this.#events?.emit('vite:client:disconnect', undefined, realm);
  }

  #print(): void {
    const page = [...this.#realms.values()].findLast(({ isPage }) => isPage);
    if (!page) return;
    for (const data of this.#unprinted!.splice(0))
      page.send({ type: 'custom', event: LOG_EVENT, data });
  }

  /** A stream whose lines the app prints, since only it can do so without tearing its picture. */
  logThroughApp(): Writable {
    const write = (chunk: Buffer, _: unknown, done: () => void) => {
      if (this.#unprinted?.push(stripVTControlCharacters(`${chunk}`).trimEnd())) this.#print();
      else process.stderr.write(chunk);
      done();
    };
    return new Writable({ write });
  }

  /** One server's end. Vite starts a new server when its config changes, and the app starts over on that. */
  transport(): HotChannel {
    const events = new EventEmitter();
    const send = (payload: HotPayload) => this.#realms.forEach((realm) => realm.send(payload));
    return {
      send,
      on: (event: string, listener: unknown) => void events.on(event, listener as Listener),
      off: (event, listener) => void events.off(event, listener as Listener),
      listen: () => {
        this.#events = events;
        send({ type: 'full-reload' });
      },
    };
  }
}
