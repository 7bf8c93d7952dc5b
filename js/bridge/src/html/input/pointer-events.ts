// The events of the mouse, the wheel, fingers and dragging.
import { flatParent } from '../../dom/tree.ts';
import type { Element } from '../../dom/element.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { computedValue } from '../../view/css/computed.ts';
import { platform } from '../../base/platform.ts';
import { constants, named } from '../../base/webidl.ts';
import { takeFields } from '../../base/events/define-event.ts';
import type { EventTarget } from '../../base/events/event-target.ts';
import { type Init, MODIFIER_FIELDS, modifierState, UIEvent } from './ui-events.ts';

const MOUSE_FIELDS = {
  ...MODIFIER_FIELDS,
  screenX: 0,
  screenY: 0,
  clientX: 0,
  clientY: 0,
  movementX: 0,
  movementY: 0,
  button: 0,
  buttons: 0,
};

/** A point in the viewport as seen from the target's padding edge, with its scale undone. */
function offsetOf({ target, clientX, clientY }: MouseEvent): [number, number] {
  let element = target as (Element & { ownerSVGElement?: Element | null }) | null;
  if (!element?.getBoundingClientRect) return [clientX, clientY];
  // A shape has no box, so the outermost `svg` stands for it.
  while (element.ownerSVGElement && element.localName !== 'foreignObject')
    element = element.ownerSVGElement;
  // As in Chromium, the box around an inline element stands for it.
  while (!element.clientWidth && element.$_id > 0 && computedValue(element, 'display') === 'inline')
    element = flatParent(element)!;
  const [laidOutWidth, laidOutHeight] = [
    element.offsetWidth ?? element.clientWidth + 2 * element.clientLeft,
    element.offsetHeight ?? element.clientHeight + 2 * element.clientTop,
  ];
  const { x, y, width, height } = element.getBoundingClientRect();
  const unscale = (drawn: number, laidOut: number) =>
    drawn && laidOut && Math.abs(drawn - laidOut) > 1 ? laidOut / drawn : 1;
  return [
    (clientX - x) * unscale(width, laidOutWidth) - element.clientLeft,
    (clientY - y) * unscale(height, laidOutHeight) - element.clientTop,
  ];
}

/** The same from the nearest box that is positioned or transformed, or else from the page. */
function layerOffsetOf({ target, clientX, clientY, pageX, pageY }: MouseEvent): [number, number] {
  const isLayer = (each: Element) =>
    computedValue(each, 'position') !== 'static' || computedValue(each, 'transform') !== 'none';
  const element = target as Element | null;
  const layer = element?.isConnected && element.localName && flatAncestors(element).find(isLayer);
  if (!layer) return [Math.floor(pageX), Math.floor(pageY)];
  const { x, y } = layer.getBoundingClientRect();
  return [Math.floor(clientX - x), Math.floor(clientY - y)];
}

const isLeaving = ({ type }: MouseEvent) => /^(mouse|pointer)(out|leave)$/.test(type);

export class MouseEvent extends UIEvent {
  declare clientX: number;
  declare clientY: number;
  declare button: number;
  declare buttons: number;
  declare ctrlKey: boolean;
  declare shiftKey: boolean;
  declare altKey: boolean;
  declare metaKey: boolean;

  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, MOUSE_FIELDS);
    this.$_related = (init?.relatedTarget as EventTarget | undefined) ?? null;
    if (init?.which === undefined) this.which = this.button + 1;
    if (!this.$_isPrecise()) {
      this.clientX = Math.floor(this.clientX);
      this.clientY = Math.floor(this.clientY);
    }
  }

  /** Whether positions keep their fractions. */
  $_isPrecise(): boolean {
    return false;
  }

  get relatedTarget(): EventTarget | null {
    return this.$_related;
  }

  get x(): number {
    return this.clientX;
  }

  get y(): number {
    return this.clientY;
  }

  get pageX(): number {
    return this.clientX + platform.scrollX;
  }

  get pageY(): number {
    return this.clientY + platform.scrollY;
  }

  get offsetX(): number {
    return this.$_isPrecise() ? offsetOf(this)[0] : Math.round(offsetOf(this)[0]);
  }

  get offsetY(): number {
    return this.$_isPrecise() ? offsetOf(this)[1] : Math.round(offsetOf(this)[1]);
  }

  get layerX(): number {
    return layerOffsetOf(this)[0];
  }

  get layerY(): number {
    return layerOffsetOf(this)[1];
  }

  get fromElement(): EventTarget | null {
    return isLeaving(this) ? this.target : this.relatedTarget;
  }

  get toElement(): EventTarget | null {
    return isLeaving(this) ? this.relatedTarget : this.target;
  }

  getModifierState(key: string): boolean {
    return modifierState(this, key);
  }

  initMouseEvent(type: string, bubbles?: boolean, cancelable?: boolean, ...rest: unknown[]): void {
    this.initEvent(type, bubbles, cancelable);
    const names = 'view detail screenX screenY clientX clientY ctrlKey altKey shiftKey metaKey';
    [...names.split(' '), 'button', '$_related'].forEach((name, index) => {
      if (rest[index] !== undefined) Reflect.set(this, name, rest[index]);
    });
  }
}

MouseEvent.prototype.$_activates = true;

const POINTER_FIELDS = {
  pointerId: 0,
  width: 1,
  height: 1,
  pressure: 0,
  tangentialPressure: 0,
  tiltX: 0,
  tiltY: 0,
  twist: 0,
  pointerType: '',
  isPrimary: false,
};

export class PointerEvent extends MouseEvent {
  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, POINTER_FIELDS);
  }

  override $_isPrecise(): boolean {
    return this.$_type.includes('pointer');
  }

  getCoalescedEvents(): PointerEvent[] {
    return this.isTrusted && this.$_type === 'pointermove' ? [this] : [];
  }

  getPredictedEvents(): PointerEvent[] {
    return [];
  }
}

export class WheelEvent extends MouseEvent {
  declare deltaX: number;
  declare deltaY: number;
  declare wheelDeltaX: number;
  declare wheelDeltaY: number;

  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, { deltaX: 0, deltaY: 0, deltaZ: 0, deltaMode: 0 });
    // Each stands in for the other. The legacy measure runs the other way, at 120 a notch.
    this.wheelDeltaX = Number(init?.wheelDeltaX) | 0 || -this.deltaX | 0;
    this.wheelDeltaY = Number(init?.wheelDeltaY) | 0 || -this.deltaY | 0;
    this.deltaX ||= 0 - this.wheelDeltaX;
    this.deltaY ||= 0 - this.wheelDeltaY;
  }

  get wheelDelta(): number {
    return this.wheelDeltaY || this.wheelDeltaX;
  }
}

constants(WheelEvent, { DOM_DELTA_PIXEL: 0, DOM_DELTA_LINE: 1, DOM_DELTA_PAGE: 2 });

export class DragEvent extends MouseEvent {
  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, { dataTransfer: null });
  }
}

export class TouchEvent extends UIEvent {
  constructor(type: string, init?: Init) {
    super(type, init);
    const lists = { touches: [], targetTouches: [], changedTouches: [] };
    takeFields(this, init, { ...MODIFIER_FIELDS, ...lists });
  }
}

// An app meets these events without ever reading the globals.
const CLASSES = { MouseEvent, PointerEvent, WheelEvent, DragEvent, TouchEvent };
for (const [name, type] of Object.entries(CLASSES)) named(name, type);
