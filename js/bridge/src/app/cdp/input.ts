// The Input domain, whose events take the path that the window's own do.
import type { Protocol } from 'devtools-protocol';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import type { Event } from '../../base/events/event.ts';
import { hurryFrame } from '../../base/loop/frames.ts';
import { INVALID_PARAMS, ProtocolError } from '../../host/debugging-protocol.ts';
import type { Modifiers, RawInput, TouchPhase } from '../../host/protocol/index.ts';
import { deliverMessage } from '../../host/services.ts';
import type { DataTransfer } from '../../html/input/data-transfer.ts';
import { handleInput } from '../../html/input/index.ts';
import { inputPart } from '../../html/lazy-parts.ts';
import { type Domain, expectTypes, type Session } from './session.ts';

const BUTTONS = ['left', 'middle', 'right', 'back', 'forward'];
const [COPY, LINK, MOVE] = [1, 2, 16];

const fingers = new Map<number, { x: number; y: number }>();
let pointer: { x: number; y: number } | undefined;
/** Whether a client moves a drag that the page has begun, and not one from outside. */
let isDragging = false;

function modifiersOf(bits = 0): Modifiers {
  return { alt: !!(bits & 1), ctrl: !!(bits & 2), meta: !!(bits & 4), shift: !!(bits & 8) };
}

function unexpected(type: string): never {
  throw new ProtocolError(`Unexpected event type '${type}'`, INVALID_PARAMS);
}

function send(raw: RawInput): void {
  handleInput(raw);
  if (raw.type !== 'mouseMove') hurryFrame();
}

function dataOf(transfer: DataTransfer): Protocol.Input.DragData {
  const { effectAllowed, $_mode: mode } = transfer;
  transfer.$_mode = 'read';
  const types = transfer.types.filter((type) => type !== 'Files');
  const items = types.map((mimeType) => ({ mimeType, data: transfer.getData(mimeType) }));
  transfer.$_mode = mode;
  const bit = (name: RegExp, value: number) =>
    /^(all|uninitialized)$/.test(effectAllowed) || name.test(effectAllowed) ? value : 0;
  return {
    items,
    dragOperationsMask: bit(/copy/i, COPY) | bit(/link/i, LINK) | bit(/move/i, MOVE),
  };
}

function move(session: Session, x: number, y: number, modifiers: Modifiers): void {
  let started: (Event & { dataTransfer: DataTransfer }) | undefined;
  const notice = (event: Event) => (started = event as typeof started);
  if (session.enabled.has('drags')) windowTarget.addEventListener('dragstart', notice, true);
  pointer = { x, y };
  send({ type: 'mouseMove', x, y, modifiers });
  windowTarget.removeEventListener('dragstart', notice, true);
  if (!started || started.defaultPrevented) return;
  isDragging = true;
  session.emit('Input.dragIntercepted', { data: dataOf(started.dataTransfer) });
}

function touch(phase: TouchPhase, id: number, { x, y }: { x: number; y: number }): void {
  if (phase === 'start' || phase === 'move') fingers.set(id, { x, y });
  else fingers.delete(id);
  send({ type: 'touch', phase, id, x, y });
}

export const INPUT: Domain = {
  'Input.dispatchMouseEvent'(params, session) {
    const { type, x, y, deltaX = 0, deltaY = 0, clickCount: clicks = 0 } = params;
    expectTypes('number', { x, y, deltaX, deltaY });
    const modifiers = modifiersOf(params.modifiers);
    if (type === 'mouseMoved') return move(session, x, y, modifiers);
    if (type === 'mouseWheel') {
      if (pointer?.x !== x || pointer.y !== y) move(session, x, y, modifiers);
      send({ type: 'wheel', x, y, deltaX, deltaY, modifiers });
      return send({ type: 'wheelEnd' });
    }
    if (type !== 'mousePressed' && type !== 'mouseReleased') unexpected(type);
    const button = BUTTONS.indexOf(params.button ?? 'none');
    if (button < 0) return;
    isDragging = false;
    const press = { x, y, button, clicks, modifiers };
    send({ type: type === 'mousePressed' ? 'mouseDown' : 'mouseUp', ...press });
  },
  'Input.dispatchKeyEvent'({ type, text = '', key = text, code = '', autoRepeat, modifiers }) {
    const fields = { key, code, repeat: !!autoRepeat, modifiers: modifiersOf(modifiers) };
    if (type === 'char') return send({ type: 'imeCommit', text });
    if (type === 'keyUp') return send({ type, ...fields, text: '' });
    if (type !== 'keyDown' && type !== 'rawKeyDown') unexpected(type);
    send({ type: 'keyDown', ...fields, text: type === 'keyDown' ? text : '' });
  },
  'Input.insertText'({ text }) {
    expectTypes('string', { text });
    send({ type: 'imeCommit', text });
  },
  'Input.imeSetComposition'({ text, selectionEnd: cursor }) {
    expectTypes('string', { text });
    send({ type: 'imePreedit', text, cursor });
  },
  'Input.dispatchTouchEvent'({ type, touchPoints }) {
    if (type === 'touchStart' || type === 'touchMove') {
      for (const [at, { id = at, x, y }] of touchPoints.entries()) {
        const last = fingers.get(id);
        if (last?.x !== x || last.y !== y) touch(last ? 'move' : 'start', id, { x, y });
      }
    } else if (type === 'touchEnd' || type === 'touchCancel') {
      const named = touchPoints.map(({ id }, at) => id ?? at);
      for (const [id, place] of fingers) {
        if (named.length === 0 || named.includes(id))
          touch(type === 'touchEnd' ? 'end' : 'cancel', id, place);
      }
    } else unexpected(type);
  },
  'Input.setInterceptDrags'({ enabled }, session) {
    session.enabled[enabled ? 'add' : 'delete']('drags');
  },
  'Input.dispatchDragEvent'({ type, x, y, data, modifiers: bits }) {
    expectTypes('number', { x, y });
    if (!isDragging) {
      const texts = data.items.map((item): [string, string] => [item.mimeType, item.data]);
      const stage = type === 'drop' ? type : type === 'dragCancel' ? 'leave' : 'over';
      const dragged = { texts, paths: data.files ?? [], picture: null };
      return deliverMessage({ topic: 'dragged', data: { stage, x, y, data: dragged } });
    }
    const modifiers = modifiersOf(bits);
    if (type === 'dragCancel') fromEventLoop(() => inputPart().endDrag(false));
    else send({ type: 'mouseMove', x, y, modifiers });
    if (type === 'drop') send({ type: 'mouseUp', x, y, button: 0, clicks: 1, modifiers });
    isDragging = type === 'dragEnter' || type === 'dragOver';
  },
};
