// HTML's drag and drop, within the window.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { flatAncestors, outsideControls } from '../../dom/tree.ts';
import { takesText } from '../editing/editable.ts';
import { fire } from '../../base/events/dispatch.ts';
import { DragEvent } from './pointer-events.ts';
import type { HTMLElement } from '../../dom/html-element.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { DataTransfer } from './data-transfer.ts';
import { showDragImage } from './drag-image.ts';
import { hitAt } from './hit-test.ts';
import type { Pointer } from './pointer.ts';

export interface Drag {
  /** Follows the pointer, and returns the cursor to show. */
  move(): string;
  end(drop: boolean): void;
}

const CURSORS: Record<string, string> = { copy: 'copy', link: 'alias', move: 'grabbing' };

/** What a press would drag. A press in a field selects text instead. */
export function draggableAt(origin: Element): Element | undefined {
  const chain = flatAncestors(origin);
  const found = chain.find((each) => (each as HTMLElement).draggable || takesText(each));
  return found && !takesText(found) ? found : undefined;
}

function allows(effectAllowed: string, effect: string): boolean {
  return (
    /^(all|uninitialized)$/.test(effectAllowed) || effectAllowed.toLowerCase().includes(effect)
  );
}

function defaultEffect(effectAllowed: string, wantsCopy: boolean): string {
  const copies = wantsCopy || effectAllowed === 'all' || effectAllowed === 'uninitialized';
  const order = copies ? ['copy', 'move', 'link'] : ['move', 'link', 'copy'];
  return order.find((effect) => allows(effectAllowed, effect)) ?? 'none';
}

/** Starts dragging, unless the page prevents it. */
export function startDrag(source: Element, pointer: Pointer, x: number, y: number) {
  const dataTransfer = new DataTransfer();
  dataTransfer.effectAllowed = 'uninitialized';
  const send = (target: Element, type: string, extra?: object) => {
    const cancelable = type !== 'dragleave' && type !== 'dragend';
    const init = { ...pointer.fields(), dataTransfer, cancelable, ...extra };
    return fire(target, new DragEvent(type, init));
  };
  const address = getAttribute(source, source.$_kind.tag === 'img' ? 'src' : 'href');
  for (const type of address === null ? [] : ['text/uri-list', 'text/plain']) {
    dataTransfer.setData(type, resolveUrl(source, address!));
  }
  if (!send(source, 'dragstart', { clientX: x, clientY: y })) return undefined;
  dataTransfer.$_mode = 'protected';
  const image = showDragImage(source, dataTransfer.$_image, x, y);
  let over: Element | null = null;
  let effect = 'none';

  function move(): string {
    image.moveTo(pointer.x, pointer.y);
    dataTransfer.dropEffect = 'none';
    send(source, 'drag');
    const { element } = hitAt(pointer.x, pointer.y);
    const [old, target] = [over, element && outsideControls(element)];
    const offered = defaultEffect(dataTransfer.effectAllowed, pointer.modifiers.ctrl);
    over = target;
    dataTransfer.dropEffect = offered;
    if (target && target !== old) send(target, 'dragenter', { relatedTarget: old });
    if (old && target !== old) send(old, 'dragleave', { relatedTarget: target });
    const accepted = !!target && !send(target, 'dragover');
    const { effectAllowed, dropEffect } = dataTransfer;
    effect = accepted && allows(effectAllowed, dropEffect) ? dropEffect : 'none';
    return CURSORS[effect] ?? 'no-drop';
  }

  function end(drop: boolean): void {
    image.remove();
    dataTransfer.dropEffect = drop ? effect : 'none';
    const drops = dataTransfer.dropEffect !== 'none';
    dataTransfer.$_mode = drops ? 'read' : 'protected';
    if (over) send(over, drops ? 'drop' : 'dragleave');
    dataTransfer.$_mode = 'protected';
    send(source, 'dragend');
  }

  return { move, end } satisfies Drag;
}
