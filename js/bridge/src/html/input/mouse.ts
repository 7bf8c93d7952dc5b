// Turns the mouse's raw input into events and their default actions.
import type { Element } from '../../dom/element.ts';
import { flatAncestors, outsideControls } from '../../dom/tree.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { WheelEvent } from './pointer-events.ts';
import { focusByMouse, noteModality } from '../focus/focus.ts';
import { pointAtScrollbar, scrollbarAt, userScroll } from '../../view/geometry/for-input.ts';
import { scrollCount } from '../../view/geometry/scrolling.ts';
import { settings } from '../../host/host.ts';
import { flush, flushCount } from '../../host/op-buffer.ts';
import { type RawInput, Window } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { dismissOnPress, dismissOnRelease } from '../elements/light-dismiss.ts';
import type { Gesture } from './behaviour.ts';
import { type Drag, draggableAt, startDrag } from './drag-and-drop.ts';
import { hitAt } from './hit-test.ts';
import { Pointer, pointers } from './pointer.ts';
import { click, pressDefault, setActive, setHovered, firstConnected } from './press.ts';
import { offerTextMenu } from './context-menu.ts';
import { hoverForTooltip } from './tooltip.ts';
import { isOnSelection } from '../editing/mouse-selection.ts';
import { offerSelection, pasteSelection } from '../editing/primary-selection.ts';
import { frameHooks } from '../frames/hooks.ts';
import { startFling } from './inertia.ts';

type Raw<T> = Extract<RawInput, { type: T }>;
type RawButton = Raw<'mouseDown' | 'mouseUp'>;

/** The bit in `buttons` for each `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];
/** How far a press must move before it drags. */
const DRAG_DISTANCE = 4;

const mouse = new Pointer(1, 'mouse', true);
pointers.set(mouse.id, mouse);

let isInside = false;
/** What the mouse was last found over. */
let hit: ReturnType<typeof hitAt>;
let shownCursor = 'default';
/** The press under way. */
let pressed:
  { target: Element; x: number; y: number; draggable?: Element; dragsText?: boolean } | undefined;
let gesture: Gesture | undefined;
let holdsScrollbar = false;
let drag: Drag | undefined;
/** True from a prevented `pointerdown` to the release: no mouse events are fired meanwhile. */
let isMuted = false;

export function showCursor(cursor: string): void {
  if (cursor !== shownCursor)
    call(Window.change, { setCursor: { cursor: (shownCursor = cursor) } });
}

/** Finds what the mouse's events go to, and makes that what it is over. */
function locate(): Element | null {
  mouse.settleCapture();
  hit = hitAt(mouse.x, mouse.y);
  const target = mouse.capture ?? hit.element;
  if (!mouse.capture) showCursor(hit.element?.$_cursor ?? hit.cursor);
  const chain = flatAncestors(target);
  setHovered(target);
  if (!holdsScrollbar) pointAtScrollbar(hit.element, mouse.x, mouse.y, false);
  hoverForTooltip(target);
  mouse.moveOver(target);
  return firstConnected(chain) ?? null;
}

function place({ x, y, modifiers }: Raw<'mouseMove' | 'mouseDown' | 'mouseUp' | 'wheel'>): void {
  Object.assign(mouse, { x, y, modifiers });
  isInside = true;
}

export const isMouseHeld = () => mouse.buttons !== 0;

/** Follows the mouse over a frame, which gets all its events but those of entering and leaving. */
export function hoverAt(raw: Parameters<typeof place>[0]): void {
  place(raw);
  locate();
}

let seenChanges = 0;

/** Looks under a mouse at rest again after a change or a scroll. As in Chromium, animation is neither. */
export function refreshHover(): void {
  if (!isInside || drag) return;
  flush();
  if (seenChanges !== (seenChanges = flushCount + scrollCount)) locate();
}

function beginDrag(source: Element): void {
  drag = startDrag(source, mouse, pressed!);
  if (!drag) return;
  mouse.firePointer(pressed!.target, 'pointercancel', { cancelable: false, buttons: 0 });
  mouse.releaseCapture();
  mouse.moveOver(null);
  setActive(null);
  pressed = gesture = undefined;
  showCursor(drag.move());
}

export function mouseMove(raw: Raw<'mouseMove'>): void {
  const movement = isInside ? { movementX: raw.x - mouse.x, movementY: raw.y - mouse.y } : {};
  place(raw);
  if (drag) return showCursor(drag.move());
  const target = locate();
  if (!target) return;
  mouse.firePointer(target, 'pointermove', movement);
  if (!isMuted) mouse.fireMouse(target, 'mousemove', movement);
  if (pressed?.draggable && Math.hypot(raw.x - pressed.x, raw.y - pressed.y) >= DRAG_DISTANCE) {
    const source = pressed.draggable;
    pressed.draggable = undefined;
    if (source.$_id > 0) beginDrag(source);
  }
  gesture?.move?.(raw.x, raw.y);
}

function contextMenu(): void {
  const { element } = hitAt(mouse.x, mouse.y);
  if (element && mouse.firePointer(element, 'contextmenu', { button: 2, isPrimary: false }))
    offerTextMenu(element, null);
}

/** A control in a title bar keeps its presses. */
const isOperable = (element: Element) => !!element.$_focusable?.();

export function mouseDown(raw: RawButton): void {
  const { x, y, button, clicks, modifiers } = raw;
  place(raw);
  const target = drag ? null : locate();
  if (!target) return;
  noteModality(false);
  const isFirst = mouse.buttons === 0;
  mouse.buttons |= BUTTON_BITS[button] ?? 0;
  const scrollbar = button === 0 ? scrollbarAt(x, y) : null;
  if (scrollbar) {
    pointAtScrollbar(hit.element, x, y, (holdsScrollbar = true));
    gesture = {
      move: (toX, toY) => scrollbar.drag(toX, toY),
      end: (toX, toY) => pointAtScrollbar(hit.element, toX, toY, (holdsScrollbar = false)),
    };
    return;
  }
  const chain = flatAncestors(target);
  pressed = { target, x, y };
  if (button === 0) setActive(target);
  dismissOnPress(target, x, y);
  if (isFirst) isMuted = !mouse.firePointer(target, 'pointerdown', { button });
  else mouse.firePointer(target, 'pointermove', { button });
  const receiver = firstConnected(chain);
  const goesOn =
    receiver && !isMuted && mouse.fireMouse(receiver, 'mousedown', { button, detail: clicks });
  const origin = firstConnected(chain);
  if (goesOn && origin && button === 0 && hit.dragsWindow && !chain.some(isOperable)) {
    call(Window.change, clicks === 2 ? 'maximize' : 'startDragging');
  } else if (goesOn && origin && button === 0) {
    const [press, element] = [{ x, y, clicks, modifiers, origin }, draggableAt(origin)];
    const mayDragText = !element && clicks === 1 && !modifiers.shift && !chain.some(isOperable);
    const dragsText = mayDragText && isOnSelection(x, y);
    if (pressed) Object.assign(pressed, { draggable: dragsText ? origin : element, dragsText });
    // A press on the selection leaves it, unless it turns out to be a click.
    if (dragsText) gesture = { end: () => void pressDefault(press, true) };
    else gesture = pressDefault(press, !element);
  } else if (goesOn && origin) {
    focusByMouse(origin);
  }
  if (button === 2 && settings.platform !== 'windows') contextMenu();
}

export function mouseUp(raw: RawButton): void {
  const { button, clicks: detail } = raw;
  place(raw);
  const target = drag ? null : locate();
  mouse.buttons &= ~(BUTTON_BITS[button] ?? 0);
  if (drag && button === 0) endDrag(true);
  if (!target) return;
  const chain = flatAncestors(target);
  const { capture } = mouse;
  const [from, ended] = [pressed?.target, gesture];
  pressed = undefined;
  if (button === 0) {
    gesture = undefined;
    setActive(null);
  }
  dismissOnRelease(target, raw.x, raw.y);
  mouse.firePointer(target, mouse.buttons ? 'pointermove' : 'pointerup', { button });
  const receiver = firstConnected(chain);
  const goesOn = receiver && !isMuted && mouse.fireMouse(receiver, 'mouseup', { button, detail });
  if (goesOn && button === 1) pasteSelection(receiver, raw.x, raw.y);
  if (button === 0) ended?.end?.(raw.x, raw.y);
  if (button === 0 && ended) offerSelection();
  if (mouse.buttons === 0) {
    isMuted = false;
    mouse.releaseCapture();
  }
  const to = firstConnected(chain);
  if (from && to) click(mouse, capture ?? from, to, button, detail);
  if (button === 2 && settings.platform === 'windows') contextMenu();
  if (capture) locate();
}

/** Ends a drag by dropping or by giving up. Returns whether there was one. */
export function endDrag(drop: boolean): boolean {
  const ended = drag;
  drag = undefined;
  ended?.end(drop);
  return !!ended;
}

export function mouseLeave(): void {
  if (mouse.buttons !== 0) return;
  isInside = false;
  setHovered(null);
  pointAtScrollbar(null, -1, -1, false);
  hoverForTooltip(null);
  mouse.moveOver(null);
}

/** Returns whether anything has scrolled, or the page has taken the event for itself. */
export function wheel(raw: Raw<'wheel'>): boolean {
  place(raw);
  const target = locate();
  if (!target) return false;
  const { deltaX, deltaY, modifiers } = raw;
  const event = new WheelEvent('wheel', { ...mouse.fields(), deltaX, deltaY, which: 0 });
  if (!fire(outsideControls(target), event) || modifiers.ctrl) return true;
  const sideways = modifiers.shift && deltaX === 0;
  const start = target.$_id > 0 ? target : null;
  const [x, y] = sideways ? [deltaY, 0] : [deltaX, deltaY];
  const hasScrolled = userScroll(start, x, y, 'pixel');
  if (!hasScrolled) frameHooks.unusedWheel?.(x, y);
  return hasScrolled;
}

/** The page hears a touchpad's inertia as more turns of the wheel. */
export function wheelEnd(): void {
  const turn = (deltaX: number, deltaY: number) => {
    const { x, y, modifiers } = mouse;
    return !modifiers.ctrl && wheel({ type: 'wheel', x, y, deltaX, deltaY, modifiers });
  };
  startFling((deltaX, deltaY) => fromEventLoop(() => turn(deltaX, deltaY)));
}
