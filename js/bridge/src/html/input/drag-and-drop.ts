// HTML's drag and drop, within the window.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { flatAncestors, outsideControls } from '../../dom/tree.ts';
import { editingHostOf, takesText } from '../editing/editable.ts';
import { fire } from '../../base/events/dispatch.ts';
import { DragEvent } from './pointer-events.ts';
import type { HTMLElement } from '../../dom/html-element.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { DataTransfer } from './data-transfer.ts';
import { showDragImage } from './drag-image.ts';
import { hitAt } from './hit-test.ts';
import type { Pointer } from './pointer.ts';
import { document } from '../../dom/document.ts';
import { parseUrl } from '../../web/address.ts';
import { fileAt } from '../../web/clipboard.ts';
import { selectedContent } from '../editing/clipboard.ts';
import { cleanMarkup } from '../editing/copied-markup.ts';
import { activeEditor } from '../editing/active-editor.ts';
import { dropText } from '../editing/drop.ts';

export interface Drag {
  /** Follows the pointer, and returns the cursor to show. */
  move(): string;
  end(drop: boolean): void;
}

const isWritable = (element: Element) => element.matches(':read-write');

const CURSORS: Record<string, string> = { copy: 'copy', link: 'alias', move: 'grabbing' };

/** What a press would drag. A press in a field selects text instead. */
export function draggableAt(origin: Element): Element | undefined {
  const chain = flatAncestors(origin);
  // The text of a link is edited like any other.
  const isEditedLink = (each: Element) =>
    each.$_kind.tag === 'a' && !each.hasAttribute('draggable') && !!editingHostOf(each);
  const isDraggable = (each: Element) => (each as HTMLElement).draggable && !isEditedLink(each);
  const found = chain.find((each) => isDraggable(each) || takesText(each));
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

/** What a link or a picture carries of itself. https://html.spec.whatwg.org/multipage/dnd.html#drag-and-drop-processing-model */
function describe(source: Element, data: DataTransfer): void {
  const isPicture = source.$_kind.tag === 'img';
  const address = getAttribute(source, isPicture ? 'src' : 'href');
  if (address === null) return;
  const [url, holder] = [resolveUrl(source, address), document.createElement('div')];
  for (const type of ['text/uri-list', 'text/plain']) data.setData(type, url);
  holder.append(source.cloneNode(true));
  data.setData('text/html', cleanMarkup(holder));
  // A server's picture would have to be fetched again.
  if (!isPicture || !/^(data:|blob:|http:\/\/(app|file)\.localhost\/)/.test(url)) return;
  try {
    const name = url.startsWith('http') ? parseUrl(url)!.pathname.split('/').at(-1)! : 'image';
    data.items.add(fileAt(url, decodeURIComponent(name)));
  } catch {
    // A picture that is missing is dragged as its address.
  }
}

export interface DragStart {
  x: number;
  y: number;
  /** Whether the selection is dragged, and not the element. */
  dragsText?: boolean;
}

/** Starts dragging, unless the page prevents it. */
export function startDrag(source: Element, pointer: Pointer, { x, y, dragsText }: DragStart) {
  const dataTransfer = new DataTransfer();
  dataTransfer.effectAllowed = 'uninitialized';
  const send = (target: Element, type: string, extra?: object) => {
    const cancelable = type !== 'dragleave' && type !== 'dragend';
    const init = { ...pointer.fields(), dataTransfer, cancelable, ...extra };
    return fire(target, new DragEvent(type, init));
  };
  if (dragsText) for (const [type, text] of selectedContent()) dataTransfer.setData(type, text);
  else describe(source, dataTransfer);
  if (!send(source, 'dragstart', { clientX: x, clientY: y })) return undefined;
  dataTransfer.$_mode = 'protected';
  const image = showDragImage(source, dataTransfer.$_image, x, y);
  const editor = dragsText ? activeEditor() : undefined;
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
    const takesIt = () => dataTransfer.types.includes('text/plain') && isWritable(target!);
    const accepted = !!target && (!send(target, 'dragover') || takesIt());
    const { effectAllowed, dropEffect } = dataTransfer;
    effect = accepted && allows(effectAllowed, dropEffect) ? dropEffect : 'none';
    return CURSORS[effect] ?? 'no-drop';
  }

  function end(drop: boolean): void {
    image.remove();
    dataTransfer.dropEffect = drop ? effect : 'none';
    const drops = dataTransfer.dropEffect !== 'none';
    dataTransfer.$_mode = drops ? 'read' : 'protected';
    if (over && send(over, drops ? 'drop' : 'dragleave') && drops)
      dropText(
        over,
        dataTransfer,
        pointer.x,
        pointer.y,
        pointer.modifiers.ctrl ? undefined : editor,
      );
    dataTransfer.$_mode = 'protected';
    send(source, 'dragend');
  }

  return { move, end } satisfies Drag;
}
