// Gives script its view of input: the event classes, pointer capture and hit testing.
import { Document, document } from '../../dom/document.ts';
import { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { ShadowRoot } from '../../dom/fragment.ts';
import type { Node } from '../../dom/node.ts';
import { parentOrHostElement, retarget } from '../../dom/tree.ts';
import { expose, mixin } from '../../base/webidl.ts';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { CompositionEvent, FocusEvent, InputEvent, KeyboardEvent, UIEvent } from './ui-events.ts';
import { onFrame } from '../../base/loop/frames.ts';
import type { Pointer } from './pointer.ts';
import { exposeLazily } from '../../base/globals.ts';
import { inputPart } from '../lazy-parts.ts';

function activePointer(id: number): Pointer {
  const pointer = inputPart().pointers.get(Number(id));
  if (!pointer) throw new DOMException(`No active pointer has the id ${id}.`, 'NotFoundError');
  return pointer;
}

function canHit(root: Node, x: number, y: number): boolean {
  if (!Number.isFinite(x + y)) throw new TypeError('A point needs finite coordinates.');
  return root.$_document === document && inputPart().isInViewport(x, y);
}

export function installInput(): void {
  expose({ UIEvent, FocusEvent, KeyboardEvent, InputEvent, CompositionEvent });
  exposeLazily(inputPart, 'MouseEvent PointerEvent WheelEvent DragEvent TouchEvent');
  exposeLazily(inputPart, 'DataTransfer DataTransferItem DataTransferItemList FileList');
  mixin(Element, {
    setPointerCapture(id: number): void {
      const pointer = activePointer(id);
      if (this.$_id <= 0) {
        throw new DOMException('The element is not connected.', 'InvalidStateError');
      }
      if (pointer.buttons !== 0) pointer.pendingCapture = this;
    },
    releasePointerCapture(id: number): void {
      const pointer = activePointer(id);
      if (pointer.pendingCapture === this) pointer.pendingCapture = null;
    },
    hasPointerCapture(id: number): boolean {
      return inputPart().pointers.get(Number(id))?.pendingCapture === this;
    },
  });
  const fromPoint: ThisType<Node> = {
    elementFromPoint(x: number, y: number): Node | null {
      const element = canHit(this, +x, +y)
        ? inputPart().hitAt(+x, +y, parentOrHostElement).element
        : null;
      return element && retarget(element, this);
    },
    elementsFromPoint(x: number, y: number): Node[] {
      const elements = canHit(this, +x, +y) ? inputPart().elementsAt(+x, +y) : [];
      const seen = elements.map((each) => retarget(each, this));
      return seen.filter((each, at) => each !== seen[at - 1]);
    },
  };
  mixin(Document, fromPoint);
  mixin(ShadowRoot, fromPoint);
  onFrame('focus', () => fromEventLoop(() => inputPart.loaded?.refreshHover()));
}
