// `img`.
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { getAttribute, hasAttribute, setAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { Geometry } from '../../host/protocol/index.ts';
import { measureAnywhere } from '../../view/geometry/measure.ts';
import type { Element } from '../../dom/element.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { FETCHING, integerAttribute, reflect, resolveUrl } from '../../dom/reflect.ts';
import { setState } from '../../dom/mirror.ts';
import { STATE_BROKEN } from '../../host/ops.generated.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { onViewportChange } from '../../view/viewport.ts';
import { decode, load, newHandle, release, type Size } from '../../web/pictures.ts';
import type { Source } from '../../web/canvas/paints.ts';
import { attach } from './attach.ts';
import { chooseSource } from './source-set.ts';

interface Request {
  handle: number;
  url: string;
  /** Null once it has failed. */
  size?: Size | null;
  loading: boolean;
  /** Whether the load may still be waiting for the image to come near the viewport. */
  isLazy?: boolean;
  /** Whether a choice of source is waiting for the running script to end. */
  stale: boolean;
  /** Counts the loads, so that the events of one that was replaced are dropped. */
  turn: number;
  waiters: (() => void)[];
}

/** The images in the page whose source depends on the viewport. */
const responsive = new Set<HTMLImageElement>();

function requestOf(image: HTMLImageElement): Request {
  return (image.$_request ??= {
    handle: newHandle(image),
    url: '',
    loading: false,
    stale: false,
    turn: 0,
    waiters: [],
  });
}

function isLazy(image: HTMLImageElement): boolean {
  return getAttribute(image, 'loading')?.toLowerCase() === 'lazy';
}

function finish(image: HTMLImageElement, size: Size | null | undefined, announce: boolean): void {
  const request = requestOf(image);
  const { turn } = Object.assign(request, { size, loading: false });
  setState(image, STATE_BROKEN, !size);
  attach(image, request.handle);
  queueTask(() => {
    if (request.turn !== turn) return;
    if (announce) fromEventLoop(() => fire(image, size ? 'load' : 'error'));
    if (request.turn === turn) for (const resume of request.waiters.splice(0)) resume();
    if (request.turn === turn && !request.stale) stopDelayingLoadEvent(image);
  });
}

function begin(image: HTMLImageElement, onlyIfChanged = false): void {
  const request = requestOf(image);
  const source = chooseSource(image);
  const url = source ? resolveUrl(image, source.url) : '';
  if (onlyIfChanged && url === request.url) return;
  Object.assign(request, { url, stale: false, loading: true, turn: request.turn + 1 });
  if (!isLazy(image)) delayLoadEvent(image);
  if (!source) {
    release(request.handle);
    return finish(image, undefined, hasAttribute(image, 'src'));
  }
  request.isLazy = isLazy(image) && request.waiters.length === 0;
  const loaded = (size: Size | null) => finish(image, size, true);
  const size = load(request.handle, url, source.density, loaded, request.isLazy);
  if (size) return loaded(size);
  setState(image, STATE_BROKEN, false);
  if (request.isLazy) attach(image, request.handle);
}

/** Starts a lazy load that has been put off. */
function hurry(image: HTMLImageElement): void {
  if (image.$_request?.loading && image.$_request.isLazy) begin(image);
}

/** The request, with any change of source acted on. */
function currentRequest(image: HTMLImageElement): Request {
  if (image.$_request?.stale) begin(image);
  return requestOf(image);
}

/** Stops loading for an image that has left the page, unless script waits for it. Any use resumes. */
function suspendIfUnwanted(image: HTMLImageElement): void {
  const request = requestOf(image);
  const isHeard = image.$_listeners?.has('load') || image.$_listeners?.has('error');
  if (image.isConnected || !request.loading || isHeard || request.waiters.length > 0) return;
  release(request.handle);
  request.stale = true;
  stopDelayingLoadEvent(image);
}

function shownLength(image: HTMLImageElement, side: 'width' | 'height'): number {
  const inPage = image.$_id > 0 && image.getClientRects().length > 0;
  if (inPage) return side === 'width' ? image.clientWidth : image.clientHeight;
  return integerAttribute(image, side) ?? Math.round(currentRequest(image).size?.[side] ?? 0);
}

/** Where it is laid out on the page, whatever the transforms. */
function cornerOf(
  image: HTMLElement,
  offset: 'offsetLeft' | 'offsetTop',
  border: 'clientLeft' | 'clientTop',
) {
  const zoomOf = (element: object) => Reflect.get(element, 'currentCSSZoom') as number;
  // Unrounded, since the zoom would magnify the error.
  const offsetOf = (element: Element) =>
    measureAnywhere(Geometry.offsetRect, element)?.[offset === 'offsetLeft' ? 0 : 1] ?? 0;
  let sum = offsetOf(image) * zoomOf(image);
  for (let each = image.offsetParent; each?.offsetParent; each = each.offsetParent)
    sum += (offsetOf(each) + each[border]) * zoomOf(each);
  return sum;
}

export class HTMLImageElement extends HTMLElement {
  declare $_request?: Request;

  get complete(): boolean {
    return !currentRequest(this).loading;
  }

  get currentSrc(): string {
    return currentRequest(this).url;
  }

  get naturalWidth(): number {
    return Math.round(currentRequest(this).size?.width ?? 0);
  }

  get naturalHeight(): number {
    return Math.round(currentRequest(this).size?.height ?? 0);
  }

  get width(): number {
    return shownLength(this, 'width');
  }

  set width(value: number) {
    setAttribute(this, 'width', `${value >>> 0}`);
  }

  get height(): number {
    return shownLength(this, 'height');
  }

  set height(value: number) {
    setAttribute(this, 'height', `${value >>> 0}`);
  }

  get x(): number {
    return Math.round(cornerOf(this, 'offsetLeft', 'clientLeft'));
  }

  get y(): number {
    return Math.round(cornerOf(this, 'offsetTop', 'clientTop'));
  }

  async decode(): Promise<void> {
    const request = currentRequest(this);
    if (request.loading)
      await new Promise<void>((resume) => (request.waiters.push(resume), hurry(this)));
    if (!request.size || !(await decode(request.handle, false)))
      throw new DOMException('The source image cannot be decoded.', 'EncodingError');
  }

  /** What a canvas draws of it, which is nothing until it has first loaded. */
  $_canvasSource(): Source | undefined {
    const { handle, size, loading } = currentRequest(this);
    if (size === null) throw new DOMException('The image is broken.', 'InvalidStateError');
    return size && { handle, width: size.width, height: size.height, isLoading: loading };
  }

  override $_attributeChanged(name: string): void {
    if (name === 'loading' && isLazy(this)) stopDelayingLoadEvent(this);
    else if (name === 'loading') hurry(this);
    if (name !== 'src' && name !== 'srcset' && name !== 'sizes') return;
    // The content of a template is never shown, and loads nothing.
    if (this.ownerDocument !== document) return;
    requestOf(this).stale = true;
    if (!isLazy(this)) delayLoadEvent(this);
    void Promise.resolve().then(() => currentRequest(this));
  }

  override $_connected(): void {
    const isResponsive =
      hasAttribute(this, 'srcset') || this.parentElement?.$_kind.tag === 'picture';
    if (isResponsive) responsive.add(this);
    // One that never had a source shows its text too.
    if (!this.$_request && !chooseSource(this)) setState(this, STATE_BROKEN, true);
    if (!this.$_request?.stale) begin(this, true);
    attach(this, currentRequest(this).handle);
  }

  override $_disconnected(): void {
    responsive.delete(this);
    if (this.$_request?.loading) queueTask(() => suspendIfUnwanted(this));
  }
}

reflect(HTMLImageElement, {
  strings: 'alt srcset sizes useMap name align',
  emptyIfNull: 'border',
  booleans: 'isMap',
  urls: 'src lowsrc longDesc',
  unsigned: { hspace: 0, vspace: 0 },
  keywords: {
    ...FETCHING,
    loading: { values: 'eager lazy', missing: 'auto' },
    decoding: { values: 'sync async auto', missing: 'auto' },
  },
});
onViewportChange(() => responsive.forEach((image) => begin(image, true)));
