// Hands the user's input to the frame that it is meant for, and takes back what that has no use for.
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { type RawInput, Window, type WindowCommand } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { userScroll } from '../../view/geometry/for-input.ts';
import { focusedElement, moveFocus, onFocusChange, windowHasFocus } from '../focus/focus.ts';
import { tab, tabbedBack } from '../focus/tab-order.ts';
import { hitAt } from '../input/hit-test.ts';
import { pressMenuKey } from '../input/keyboard.ts';
import { hoverAt, isMouseHeld, showCursor } from '../input/mouse.ts';
import { FocusEvent } from '../input/ui-events.ts';
import type { Frame } from './frame.ts';
import { frameHooks } from './hooks.ts';
import type { ToParent } from './notes.ts';
import { contentBox } from './view.ts';

let hovered: Frame | undefined;
let focused: Frame | undefined;
/** The frame keeps the mouse for as long as a button that was pressed in it is held. */
const heldButtons = new Set<number>();
const touched = new Map<number, Frame>();

/** Where the frame's own coordinates start in the viewport, and how much larger they are drawn. */
function placeOf({ element }: Frame) {
  const [drawn, box] = [element.getBoundingClientRect(), contentBox(element)];
  const ratio = (size: number, laidOut: number) =>
    (Math.abs(size - laidOut) > 1 && size / laidOut) || 1;
  const [scaleX, scaleY] = [
    ratio(drawn.width, element.offsetWidth),
    ratio(drawn.height, element.offsetHeight),
  ];
  return { ...box, x: drawn.x + box.x * scaleX, y: drawn.y + box.y * scaleY, scaleX, scaleY };
}

function toLocal(frame: Frame, point: { x: number; y: number }) {
  const { x, y, scaleX, scaleY } = placeOf(frame);
  return { x: (point.x - x) / scaleX, y: (point.y - y) / scaleY };
}

function frameAt(point: { x: number; y: number }): Frame | undefined {
  const frame = hitAt(point.x, point.y).element?.$_frame;
  if (!frame?.view) return undefined;
  const [{ x, y }, { width, height }] = [toLocal(frame, point), contentBox(frame.element)];
  return x >= 0 && y >= 0 && x < width && y < height ? frame : undefined;
}

function send(frame: Frame | undefined, raw: RawInput): boolean {
  if (!frame?.view) return false;
  frame.view.tell({ type: 'input', raw: 'x' in raw ? { ...raw, ...toLocal(frame, raw) } : raw });
  return true;
}

function hover(frame: Frame | undefined): void {
  if (frame !== hovered) send(hovered, { type: 'mouseLeave' });
  hovered = frame;
}

/** Returns whether a frame has taken it. */
function route(raw: RawInput): boolean {
  if (!hovered?.view) heldButtons.clear();
  switch (raw.type) {
    case 'mouseMove':
    case 'mouseDown':
    case 'mouseUp':
    case 'wheel':
      if (heldButtons.size === 0) hover(isMouseHeld() ? undefined : frameAt(raw));
      if (!hovered) return false;
      if (heldButtons.size === 0) hoverAt(raw);
      if (raw.type === 'mouseUp') heldButtons.delete(raw.button);
      if (raw.type === 'mouseDown') {
        heldButtons.add(raw.button);
        moveFocus(hovered.element, 'mouse');
      }
      return send(hovered, raw);
    case 'mouseLeave':
      if (heldButtons.size === 0) hover(undefined);
      return false;
    case 'wheelEnd':
      return send(hovered, raw);
    case 'touch': {
      const frame = raw.phase === 'start' ? frameAt(raw) : touched.get(raw.id);
      if (frame && raw.phase === 'start') {
        touched.set(raw.id, frame);
        moveFocus(frame.element, 'mouse');
      } else if (raw.phase !== 'move') touched.delete(raw.id);
      return send(frame, raw);
    }
    default:
      return send(focusedElement()?.$_frame, raw);
  }
}

export function tellFocus(frame: Frame): void {
  send(frame, { type: 'windowFocus', focused: frame === focused && windowHasFocus() });
}

export function takeUnusedInput(frame: Frame, note: ToParent): void {
  fromEventLoop(() => {
    if (note.type === 'unusedWheel' && frame === hovered) {
      if (!userScroll(frame.element, note.deltaX, note.deltaY, 'pixel'))
        frameHooks.unusedWheel?.(note.deltaX, note.deltaY);
    } else if (note.type === 'unusedKey' && frame === focused) {
      pressMenuKey(note.raw);
    } else if (note.type === 'tabOut' && frame === focused) {
      tab(note.forward);
      if (frame === focused) frame.view?.tell({ type: 'tabIn', forward: note.forward });
    }
  });
}

/** Does for a frame's page what it has asked of its window. */
export function obey(frame: Frame, command: WindowCommand): void {
  if (typeof command === 'object' && 'setCursor' in command) {
    frame.element.$_cursor = command.setCursor.cursor;
    if (frame === hovered) showCursor(command.setCursor.cursor);
  } else if (typeof command === 'object' && 'setIme' in command) {
    const [{ area, secret }, { x, y }] = [command.setIme, placeOf(frame)];
    const moved = area && { ...area, x: area.x + x, y: area.y + y };
    if (frame === focused) call(Window.change, { setIme: { area: moved, secret } });
  } else if (!frame.sandbox && !frame.document) {
    if (typeof command === 'string' || !('setTitle' in command)) call(Window.change, command);
  }
}

frameHooks.input = route;

onFocusChange((element, cause) => {
  const earlier = focused;
  focused = element?.$_frame;
  if (earlier && earlier !== focused) tellFocus(earlier);
  if (focused) tellFocus(focused);
  if (focused === earlier) return;
  earlier?.focus.moveTo(null);
  if (cause === 'keyboard') focused?.view?.tell({ type: 'tabIn', forward: !tabbedBack });
  // Menus and popups close on the `blur` that a page gets when one of its frames takes the focus.
  const event = new FocusEvent(focused ? 'blur' : 'focus');
  if (windowHasFocus()) queueTask(() => fromEventLoop(() => fire(windowTarget, event)));
});
