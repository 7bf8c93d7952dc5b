// Loads the file that SVG's `image`, `feImage` or `use` names.
// https://svgwg.org/svg2-draft/embedded.html#ImageElement
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { mixin } from '../../base/webidl.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { SVGElement } from '../../dom/html-element.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { load, newHandle, release, type Size } from '../../web/pictures.ts';
import { attach } from '../media/attach.ts';

type Loader = SVGElement & { $_handle?: number; $_source?: string };

const isOwn = (element: SVGElement, url: string) =>
  url.replace(/^blob:/, '').startsWith(resolveUrl(element, '/'));

function update(image: Loader): void {
  const address = (getAttribute(image, 'href') ?? getAttribute(image, 'xlink:href'))?.trim();
  // The engine finds the part that a `use` shows, so all that name one file share it.
  const file = image.localName === 'use' || address?.[0] === '#' ? address?.split('#')[0] : address;
  let url = file ? resolveUrl(image, file) : '';
  // As in a browser, markup may be copied only from the page's own origin.
  if (image.localName === 'use' && !isOwn(image, url)) url = '';
  if (!url && !image.$_source) return;
  const handle = (image.$_handle ??= newHandle(image));
  if (url === image.$_source) return attach(image, handle);
  image.$_source = url;
  const finish = (size: Size | null) => {
    attach(image, handle);
    queueTask(() => {
      if (image.$_source !== url) return;
      if (url) fromEventLoop(() => fire(image, size ? 'load' : 'error'));
      if (image.$_source === url) stopDelayingLoadEvent(image);
    });
  };
  delayLoadEvent(image);
  if (!url) release(handle);
  const size = url ? load(handle, url, 1, finish) : null;
  if (size || !url) finish(size);
}

export function loadsResource(Base: typeof SVGElement): typeof SVGElement {
  mixin(Base, {
    $_attributeChanged(name: string): void {
      if (this.$_id > 0 && (name === 'href' || name === 'xlink:href')) update(this);
    },
    $_connected(): void {
      update(this);
    },
  });
  return Base;
}
