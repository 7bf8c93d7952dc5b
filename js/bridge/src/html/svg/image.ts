// Loads the picture of SVG's `image`.
// https://svgwg.org/svg2-draft/embedded.html#ImageElement
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { getAttribute } from '../../dom/attributes.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { attach, load, newHandle, release, type Size } from '../media/handles.ts';
import { BY_TAG, reflectSvg } from './attributes.ts';
import { SVGGraphicsElement } from './elements.ts';

function update(image: SVGImageElement): void {
  const address = (getAttribute(image, 'href') ?? getAttribute(image, 'xlink:href'))?.trim();
  const url = address ? resolveUrl(image, address) : '';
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

export class SVGImageElement extends SVGGraphicsElement {
  declare $_handle?: number;
  declare $_source?: string;

  override $_attributeChanged(name: string): void {
    if (this.$_id > 0 && (name === 'href' || name === 'xlink:href')) update(this);
  }

  override $_connected(): void {
    update(this);
  }
}

reflectSvg(SVGImageElement.prototype, BY_TAG.image!);
