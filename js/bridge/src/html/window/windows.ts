// `window.open`, and the handles by which the app's windows know each other.
import { windowTarget } from '../../base/events/event-target.ts';
import { DOMException } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { settings, embedding } from '../../host/host.ts';
import { Delegate, Windows } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { type Address, parseUrl } from '../../web/address.ts';
import { deliver, post, take } from '../../web/messaging/queues.ts';
import { serialize, transferList } from '../../web/messaging/serialize.ts';
import type { Serialized } from '../../web/messaging/serialized.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { allows, frameHooks } from '../frames/hooks.ts';
import { readFeatures } from './features.ts';
import { record } from './native-calls.ts';
import { hasPage, navigate, resolveOrThrow } from './navigation.ts';
import { packNewSession } from './session.ts';

type PostOptions = string | { targetOrigin?: string; transfer?: Iterable<unknown> };

const own = settings.window!;
const handles = new Map<number, object>();
/** That of a sandboxed frame is opaque. */
const ownOrigin = allows('same-origin') ? APP_ORIGIN : 'null';

export type PostArguments = [data: unknown, options?: PostOptions, transfer?: Iterable<unknown>];

/** https://html.spec.whatwg.org/multipage/web-messaging.html#window-post-message-steps */
export function prepare(...[data, options = {}, transfer]: PostArguments) {
  const given = typeof options === 'string' ? { targetOrigin: options, transfer } : options;
  const { targetOrigin = '/' } = given ?? {};
  const wanted =
    targetOrigin === '*' ? '*' : targetOrigin === '/' ? ownOrigin : parseUrl(targetOrigin)?.origin;
  if (!wanted) throw new DOMException(`'${targetOrigin}' is not an origin.`, 'SyntaxError');
  const message = serialize(data, transferList(given));
  return wanted === APP_ORIGIN || wanted === '*' ? { ...message, wanted } : undefined;
}

/** Sends a message with its sender's id and origin, and the origin that it is meant for. */
export function postTo(window: number, ...args: PostArguments): void {
  const message = prepare(...args);
  if (!message) return;
  post(
    { window },
    { ...message, root: ['list', [own.id, ownOrigin, message.wanted, message.root]] },
  );
}

/** Another window. Its page runs on another thread, so nothing in it can be reached. */
class WindowHandle {
  readonly #id: number;

  constructor(id: number) {
    this.#id = id;
  }

  get closed(): boolean {
    return call(Windows.isClosed, this.#id);
  }

  postMessage(...args: PostArguments): void {
    postTo(this.#id, ...args);
  }

  focus(): void {
    call(Windows.focus, this.#id);
  }

  close(): void {
    call(Windows.close, this.#id);
  }
}

export function handleOf(id: number): unknown {
  if (id === own.id) return globalThis;
  if (!handles.has(id)) handles.set(id, new WindowHandle(id));
  return handles.get(id);
}

/** Makes a frame's `contentWindow` the source of its page's messages. */
export function setHandle(id: number, handle: object | undefined): void {
  if (handle) handles.set(id, handle);
  else handles.delete(id);
}

function deliverFrom(sender: number, origin: string, wanted: string, message: Serialized): void {
  if (wanted === '*' || wanted === ownOrigin)
    deliver(windowTarget, message, { origin, source: handleOf(sender) });
}

export function postToSelf(...args: PostArguments): void {
  const message = prepare(...args);
  if (message) queueTask(() => deliverFrom(own.id, ownOrigin, message.wanted, message));
}

/** Takes a message from another window. */
export function receive(): void {
  const message = take(own.inbox);
  if (!message) return;
  type Envelope = ['list', [number, string, string, Serialized['root']]];
  const [, [sender, origin, wanted, root]] = message.root as Envelope;
  deliverFrom(sender, origin, wanted, { ...message, root });
}

/** Opens an address where a link's `target` or `window.open`'s name says. */
export function openIn(url: Address, target: string, features = ''): unknown {
  const frame = frameHooks.navigateNamed?.(url, target);
  if (frame) return frame;
  if (!/^_self$/i.test(target) && frameHooks.leave?.(url, target || '_blank')) return null;
  if (/^_(self|top|parent)$/i.test(target)) {
    navigate(url);
    return globalThis;
  }
  if (settings.isManaged) {
    call(Delegate.open, url.href);
    return null;
  }
  // `navigate` hands these to the user's browser, or says why it cannot.
  if (url.origin !== APP_ORIGIN || url.protocol === 'blob:' || embedding) {
    navigate(url);
    return null;
  }
  const name = /^_blank$/i.test(target) ? '' : target;
  const { hasOpener, options } = readFeatures(features);
  const existing = name ? call(Windows.find, name) : null;
  if (existing) call(Windows.focus, existing);
  else if (!hasPage(url.href)) return null;
  else record('open', url.href, name, features);
  const session = hasOpener ? packNewSession(url.href) : undefined;
  const id = existing ?? call(Windows.open, url.href, name, hasOpener, options, session);
  return id && hasOpener ? handleOf(id) : null;
}

export function open(address: unknown = '', target: unknown = '_blank', features: unknown = '') {
  if (address !== '') {
    return openIn(resolveOrThrow(`${address}`, 'SyntaxError'), `${target}`, `${features ?? ''}`);
  }
  // With no address there is nothing to load, and an empty page could not be reached to fill it.
  const id = settings.isManaged ? null : call(Windows.find, `${target}`);
  if (id) call(Windows.focus, id);
  return id && handleOf(id);
}
