// Has elements show the engine's pictures and canvases.
import { requestFrame } from '../../base/loop/frames.ts';
import type { Element } from '../../dom/element.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { Media } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

const attaching = new Map<Element, number>();

/** Has an element that is in the page show what the handle holds now. */
export function attach(element: Element, handle: number): void {
  if (element.$_id <= 0) return;
  attaching.set(element, handle);
  requestFrame();
}

beforeFlush(() => {
  if (attaching.size === 0) return;
  for (const [element, handle] of attaching) {
    if (element.$_id > 0) call(Media.attach, element.$_id, handle);
  }
  attaching.clear();
});
