// Turns fingers into pointer and touch events, and into taps and panning.
import { computedValue } from '../../view/css/computed.ts';
import type { Element } from '../../dom/element.ts';
import { platform } from '../../base/platform.ts';
import { flatAncestors, outsideControls } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { TouchEvent, WheelEvent } from './pointer-events.ts';
import { FROM_USER } from './ui-events.ts';
import { noteModality } from '../focus/focus.ts';
import { userScroll } from '../../view/geometry/for-input.ts';
import { dismissOnPress, dismissOnRelease } from '../elements/light-dismiss.ts';
import { hitAt } from './hit-test.ts';
import { NO_MODIFIERS, Pointer, pointers } from './pointer.ts';
import { click, pressDefault, setActive } from './press.ts';
import type { RawInput } from '../../host/protocol/index.ts';
import { noteSwipe, startFling, stopFling } from './inertia.ts';

/** How far a finger may stray and still tap. */
const TAP_DISTANCE = 10;

interface ActiveTouch {
  identifier: number;
  pointer: Pointer;
  target: Element;
  start: { x: number; y: number };
  /** `held` has moved too far to tap, and `kept` is left to the page by a prevented event. */
  state: 'tapping' | 'held' | 'kept' | 'panning';
  isMuted: boolean;
  stopsFling: boolean;
}

const fingers = new Map<number, ActiveTouch>();
let lastPointerId = 1;

function touchList(list: ActiveTouch[]): object[] {
  const touches = list.map(({ identifier, pointer: { x, y }, target }) => ({
    identifier,
    target: outsideControls(target),
    clientX: x,
    clientY: y,
    screenX: x,
    screenY: y,
    pageX: x + platform.scrollX,
    pageY: y + platform.scrollY,
  }));
  return Object.assign(touches, { item: (index: number) => touches[index] ?? null });
}

function fireTouch(finger: ActiveTouch, type: string): boolean {
  const all = [...fingers.values()];
  const event = new TouchEvent(type, {
    ...FROM_USER,
    cancelable: finger.state !== 'panning' && type !== 'touchcancel',
    touches: touchList(all),
    targetTouches: touchList(all.filter((each) => each.target === finger.target)),
    changedTouches: touchList([finger]),
  });
  return fire(outsideControls(finger.target), event);
}

function targetOf({ pointer, target }: ActiveTouch): Element {
  pointer.settleCapture();
  const element = pointer.capture ?? hitAt(pointer.x, pointer.y).element ?? target;
  pointer.moveOver(element);
  return element;
}

function endTouch(finger: ActiveTouch, type: 'pointerup' | 'pointercancel'): void {
  const { pointer } = finger;
  const target = targetOf(finger);
  pointer.buttons = 0;
  pointer.firePointer(target, type, { button: 0, cancelable: type === 'pointerup' });
  pointer.releaseCapture();
  pointer.moveOver(null);
  pointers.delete(pointer.id);
  setActive(null);
}

function start(identifier: number, x: number, y: number): void {
  const target = hitAt(x, y).element;
  if (!target) return;
  const pointer = new Pointer(++lastPointerId, 'touch', fingers.size === 0);
  Object.assign(pointer, { x, y, buttons: 1, pendingCapture: outsideControls(target) });
  // A touch that stops a moving page is no tap.
  const stopsFling = stopFling();
  const state = pointer.isPrimary ? 'tapping' : 'held';
  const finger: ActiveTouch = {
    identifier,
    pointer,
    target,
    start: { x, y },
    state,
    isMuted: false,
    stopsFling,
  };
  fingers.set(identifier, finger);
  pointers.set(pointer.id, pointer);
  noteModality(false);
  setActive(target);
  dismissOnPress(target, x, y);
  pointer.moveOver(target);
  finger.isMuted = !pointer.firePointer(target, 'pointerdown', { button: 0 });
  if (!fireTouch(finger, 'touchstart')) finger.state = 'kept';
}

/** `dx` and `dy` are how far the finger has come, against which the content scrolls. */
function mayPan(target: Element, dx: number, dy: number): boolean {
  const [axis, side] =
    Math.abs(dx) > Math.abs(dy) ? ['x', dx > 0 ? 'left' : 'right'] : ['y', dy > 0 ? 'up' : 'down'];
  const allowed = new RegExp(`auto|manipulation|pan-(${axis}|${side})`);
  return flatAncestors(target).every((each) => allowed.test(computedValue(each, 'touch-action')));
}

function move(finger: ActiveTouch, x: number, y: number): void {
  const { pointer, target } = finger;
  const [dx, dy, spreadBefore] = [pointer.x - x, pointer.y - y, spread()];
  Object.assign(pointer, { x, y });
  if (finger.state !== 'panning') pointer.firePointer(targetOf(finger), 'pointermove');
  if (!fireTouch(finger, 'touchmove')) finger.state = 'kept';
  if (spreadBefore > 0) return pinch(target, spread() / spreadBefore);
  const [across, down] = [x - finger.start.x, y - finger.start.y];
  if (finger.state === 'tapping' && Math.hypot(across, down) > TAP_DISTANCE) {
    finger.state = target.$_id > 0 && mayPan(target, across, down) ? 'panning' : 'held';
    if (finger.state === 'panning') endTouch(finger, 'pointercancel');
  }
  if (finger.state !== 'panning') return;
  noteSwipe(dx, dy);
  pan(target, dx, dy);
}

function pan(target: Element, dx: number, dy: number): boolean {
  return userScroll(target.$_id > 0 ? target : null, dx, dy, 'pixel');
}

/** How far apart two fingers are, if there are just two. */
function spread(): number {
  const [first, second] = [...fingers.values()].map(({ pointer }) => pointer);
  return fingers.size === 2 ? Math.hypot(first!.x - second!.x, first!.y - second!.y) : 0;
}

/** A pinch that the page leaves to us reaches it as a touchpad's does: the wheel, with Control. */
function pinch(target: Element, factor: number): void {
  const both = [...fingers.values()];
  for (const finger of both) if (finger.state === 'tapping') finger.state = 'held';
  const allows = (each: Element) =>
    /auto|manipulation|pinch-zoom/.test(computedValue(each, 'touch-action'));
  const isOurs = target.$_id > 0 && both.every(({ state }) => state !== 'kept');
  if (!isOurs || factor === 0 || !flatAncestors(target).every(allows)) return;
  const [clientX, clientY] = (['x', 'y'] as const).map(
    (axis) => (both[0]!.pointer[axis] + both[1]!.pointer[axis]) / 2,
  );
  const init = { ...FROM_USER, clientX, clientY, ctrlKey: true, deltaY: -100 * Math.log(factor) };
  fire(outsideControls(target), new WheelEvent('wheel', init));
}

function tap({ pointer, target, isMuted }: ActiveTouch): void {
  const { x, y } = pointer;
  const init = { button: 0, detail: 1 };
  dismissOnRelease(target, x, y);
  if (!isMuted) pointer.fireMouse(target, 'mousemove');
  if (isMuted || pointer.fireMouse(target, 'mousedown', { ...init, buttons: 1 })) {
    pressDefault({ x, y, clicks: 1, modifiers: NO_MODIFIERS, origin: target }, true)?.end?.(x, y);
  }
  if (!isMuted) pointer.fireMouse(target, 'mouseup', init);
  click(pointer, target, target, 0, 1);
}

export function touch({ phase, id, x, y }: RawInput & { type: 'touch' }): void {
  if (phase === 'start') return start(id, x, y);
  const finger = fingers.get(id);
  if (!finger) return;
  if (phase === 'move') return move(finger, x, y);
  fingers.delete(id);
  if (finger.state !== 'panning') endTouch(finger, phase === 'end' ? 'pointerup' : 'pointercancel');
  const goesOn = fireTouch(finger, `touch${phase}`);
  if (!goesOn || phase !== 'end') return;
  if (finger.state === 'tapping' && !finger.stopsFling) tap(finger);
  if (finger.state === 'panning') startFling((dx, dy) => pan(finger.target, dx, dy));
}
