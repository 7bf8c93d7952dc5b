// `contentWindow`. It stays the same object from one of a frame's pages to the next.
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { readGlobal } from '../../base/globals.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { accessor, named } from '../../base/webidl.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { customPart } from '../../dom/lazy-parts.ts';
import { mediaPart } from '../../view/css/media-part.ts';
import { ADDRESS_PARTS, parseUrl } from '../../web/address.ts';
import { getComputedStyle } from '../../view/css/computed.ts';
import { scrollRectOf } from '../../view/geometry/measure.ts';
import { scroll, SCROLL_AXES, type ScrollArguments } from '../../view/geometry/scroll-methods.ts';
import { deliver } from '../../web/messaging/queues.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { focusByScript } from '../focus/focus.ts';
import { contentSelectionPart } from '../lazy-parts.ts';
import { resolveOrThrow } from '../window/navigation.ts';
import { type PostArguments, postTo, prepare } from '../window/windows.ts';
import type { Frame } from './frame.ts';
import { contentBox } from './view.ts';

function locationOf(frame: Frame) {
  const assign = (address: string) => frame.navigate(resolveOrThrow(address, 'SyntaxError'));
  const location = {
    get href(): string {
      return frame.url;
    },
    set href(address: string) {
      assign(address);
    },
    assign,
    replace: assign,
    reload: () => frame.reload(),
    toString: () => frame.url,
  };
  for (const part of [...ADDRESS_PARTS, 'origin'] as const) {
    const change = (value: string) =>
      assign(Object.assign(parseUrl(frame.url)!, { [part]: value }).href);
    accessor(location, part, () => parseUrl(frame.url)![part], change);
  }
  return location;
}

export class FrameWindow extends EventTarget {
  readonly #frame: Frame;
  #location?: ReturnType<typeof locationOf>;

  constructor(frame: Frame) {
    super();
    this.#frame = frame;
  }

  get window(): this {
    return this;
  }

  get self(): this {
    return this;
  }

  get closed(): boolean {
    return this.#frame.element.$_frame !== this.#frame;
  }

  get parent(): unknown {
    return this.closed ? null : globalThis;
  }

  get top(): unknown {
    return this.closed ? null : readGlobal('top');
  }

  get frameElement(): Element | null {
    return this.closed ? null : this.#frame.element;
  }

  get name(): string {
    return getAttribute(this.#frame.element, 'name') ?? '';
  }

  get document(): Document {
    const reached = this.#frame.reachableDocument;
    if (reached) return reached;
    throw new DOMException("The frame's page can be reached only by messages.", 'SecurityError');
  }

  get location(): ReturnType<typeof locationOf> {
    return (this.#location ??= locationOf(this.#frame));
  }

  set location(address: string) {
    this.location.assign(address);
  }

  get innerWidth(): number {
    return this.closed ? 0 : Math.round(contentBox(this.#frame.element).width);
  }

  get innerHeight(): number {
    return this.closed ? 0 : Math.round(contentBox(this.#frame.element).height);
  }

  getComputedStyle(...args: Parameters<typeof getComputedStyle>) {
    return getComputedStyle(...args);
  }

  get customElements(): object | null {
    return customPart().globalRegistryOf(this.document);
  }

  matchMedia(queries: string): object {
    return new (mediaPart().MediaQueryList)(`${queries}`, this.document.$_frame as Frame);
  }

  getSelection(): object | null {
    return contentSelectionPart().selectionOf(this.document);
  }

  scroll(...args: ScrollArguments): void {
    scroll(this.document, args, false);
  }

  scrollTo(...args: ScrollArguments): void {
    scroll(this.document, args, false);
  }

  scrollBy(...args: ScrollArguments): void {
    scroll(this.document, args, true);
  }

  focus(): void {
    focusByScript(this.#frame.element);
  }

  postMessage(...args: PostArguments): void {
    const { view, document } = this.#frame;
    if (view && !document) return postTo(view.id, ...args);
    const message = prepare(...args);
    if (message)
      queueTask(() => deliver(this, message, { origin: APP_ORIGIN, source: globalThis }));
  }

  /** Whether the nodes of its document are, or were, this realm's. */
  $_isReachable(): boolean {
    return #frame in this && (this.closed || !!this.#frame.reachableDocument);
  }
}

for (const [name, axis] of Object.entries(SCROLL_AXES)) {
  accessor(FrameWindow.prototype, name, function () {
    return scrollRectOf(this.document)[axis];
  });
}
defineHandlers(FrameWindow.prototype, 'message resize');

// A reachable document's nodes are of the page's own classes, which libraries seek on `defaultView`.
const sharedClasses = new Proxy(Object.create(EventTarget.prototype) as object, {
  get(target, key, frameWindow: FrameWindow): unknown {
    const isClass = typeof key === 'string' && /^[A-Z]/.test(key) && frameWindow.$_isReachable();
    return isClass ? readGlobal(key) : Reflect.get(target, key, frameWindow);
  },
  has: (target, key) =>
    key in target || (typeof key === 'string' && /^[A-Z]/.test(key) && key in globalThis),
});
Object.setPrototypeOf(named('Window', FrameWindow).prototype, sharedClasses);
