// One mouse or finger: the events that it fires, what it is over and what has captured it.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { flatAncestors, outsideControls } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { hasNoListeners } from '../../base/events/event-target.ts';
import { MouseEvent, PointerEvent } from './pointer-events.ts';
import { FROM_USER, type Init, type ModifierFields } from './ui-events.ts';
import { isDisabledControl } from '../focus/focusable.ts';
import type { Modifiers } from '../../host/protocol/index.ts';

export const NO_MODIFIERS: Modifiers = { shift: false, ctrl: false, alt: false, meta: false };

export function modifierFields({ shift, ctrl, alt, meta }: Modifiers): ModifierFields {
  return { shiftKey: shift, ctrlKey: ctrl, altKey: alt, metaKey: meta };
}

/** The pointers that script can capture, by id. */
export const pointers = new Map<number, Pointer>();

const NON_BUBBLING = { bubbles: false, cancelable: false, composed: false };
const BLOCKED_WHEN_DISABLED = /^(mousedown|mouseup|click|dblclick|auxclick)$/;

export class Pointer {
  x = 0;
  y = 0;
  buttons = 0;
  modifiers = NO_MODIFIERS;
  capture: Element | null = null;
  /** What script has asked to capture it, which takes effect before the next event. */
  pendingCapture: Element | null = null;
  /** What it is over as the page sees it, innermost first. */
  private over: Node[] = [];

  constructor(
    readonly id: number,
    readonly type: 'mouse' | 'touch',
    readonly isPrimary: boolean,
  ) {}

  /** The fields that its mouse events share. */
  fields(): Init {
    const { x, y, buttons } = this;
    const place = { clientX: x, clientY: y, screenX: x, screenY: y };
    return { ...FROM_USER, ...modifierFields(this.modifiers), ...place, buttons };
  }

  firePointer(target: Node, type: string, extra?: Init): boolean {
    if (hasNoListeners(type)) return true;
    const { id: pointerId, type: pointerType, isPrimary } = this;
    const own = { pointerId, pointerType, isPrimary, pressure: this.buttons ? 0.5 : 0, button: -1 };
    return send(target, new PointerEvent(type, { ...this.fields(), ...own, ...extra }));
  }

  fireMouse(target: Node, type: string, extra?: Init): boolean {
    if (hasNoListeners(type)) return true;
    const which = extra?.button === undefined ? this.buttons & 1 : undefined;
    return send(target, new MouseEvent(type, { ...this.fields(), which, ...extra }));
  }

  /** Fires the events of leaving what it was over and entering this element. */
  moveOver(element: Element | null): void {
    const old = this.over;
    const seen = flatAncestors(element).filter((each) => outsideControls(each) === each);
    const next: Node[] = element ? [...seen, document] : [];
    if (next[0] === old[0] && next.length === old.length) return;
    this.over = next;
    const from = old.find((node) => node.$_id > 0) ?? null;
    const to = next[0] ?? null;
    const left = old.filter((node) => node.$_id > 0 && !next.includes(node));
    const entered = next.filter((node) => !old.includes(node)).reverse();
    for (const kind of this.type === 'mouse' ? ['pointer', 'mouse'] : ['pointer']) {
      const tell = (kind === 'mouse' ? this.fireMouse : this.firePointer).bind(this);
      if (from && from === old[0]) tell(from, `${kind}out`, { relatedTarget: to });
      for (const node of left) tell(node, `${kind}leave`, { ...NON_BUBBLING, relatedTarget: to });
      if (to) tell(to, `${kind}over`, { relatedTarget: from });
      for (const node of entered)
        tell(node, `${kind}enter`, { ...NON_BUBBLING, relatedTarget: from });
    }
  }

  /** Lets a capture that was asked for, or given up, take effect. */
  settleCapture(): void {
    if (this.pendingCapture && this.pendingCapture.$_id <= 0) this.pendingCapture = null;
    const { capture: old, pendingCapture: next } = this;
    if (old === next) return;
    this.capture = next;
    const init = { cancelable: false };
    if (old) this.firePointer(old.$_id > 0 ? old : document, 'lostpointercapture', init);
    if (!next) return;
    this.moveOver(next);
    this.firePointer(next, 'gotpointercapture', init);
  }

  releaseCapture(): void {
    this.pendingCapture = null;
    this.settleCapture();
  }
}

function send(target: Node, event: MouseEvent): boolean {
  const isBlocked =
    BLOCKED_WHEN_DISABLED.test(event.type) && flatAncestors(target).some(isDisabledControl);
  return isBlocked || fire(outsideControls(target), event);
}
