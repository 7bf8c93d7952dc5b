// `embed` and `object`, which show a picture. There are no plug-ins, so any other content fails.
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { setHiddenAttribute } from '../../dom/hidden-attributes.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { reflect, resolveUrl } from '../../dom/reflect.ts';
import { load, newHandle, release, type Size } from '../../web/pictures.ts';
import { addControlMembers } from '../forms/validity.ts';
import { attach } from './attach.ts';

abstract class Embedded extends HTMLElement {
  declare $_handle?: number;
  /** Counts the loads, so that the event of one that was replaced is dropped. */
  declare $_turn?: number;

  override $_connected(moved: boolean): void {
    if (!moved) begin(this);
  }

  override $_disconnected(moved: boolean): void {
    if (!moved) begin(this);
  }

  override $_attributeChanged(name: string): void {
    if (this.$_id > 0 && (name === sourceName(this) || name === 'type')) begin(this);
  }
}

const sourceName = (element: Element) => (element.$_kind.tag === 'object' ? 'data' : 'src');

function begin(element: Embedded): void {
  const [handle, turn] = [(element.$_handle ??= newHandle(element)), (element.$_turn ?? 0) + 1];
  element.$_turn = turn;
  const show = (size: Size | null) => {
    // Without a picture, an `object` shows its children.
    setHiddenAttribute(element, 'picture', size ? '' : null);
    attach(element, handle);
  };
  const loaded = (size: Size | null) => {
    show(size);
    queueTask(() => {
      if (element.$_turn !== turn) return;
      fromEventLoop(() => fire(element, size ? 'load' : 'error'));
      if (element.$_turn === turn) stopDelayingLoadEvent(element);
    });
  };
  const address = element.$_id > 0 && getAttribute(element, sourceName(element))?.trim();
  if (!address || !/^(image\/|$)/i.test(getAttribute(element, 'type') ?? '')) {
    release(handle);
    stopDelayingLoadEvent(element);
    return show(null);
  }
  delayLoadEvent(element);
  const size = load(handle, resolveUrl(element, address), 1, loaded, false);
  if (size) loaded(size);
}

export const HTMLEmbedElement = reflect(class extends Embedded {}, {
  strings: 'type width height align name',
  urls: 'src',
});

export const HTMLObjectElement = reflect(addControlMembers(class extends Embedded {}, false), {
  strings: 'name type width height useMap align archive code standby codeType',
  emptyIfNull: 'border',
  booleans: 'declare',
  urls: 'data codeBase',
  unsigned: { hspace: 0, vspace: 0 },
});
