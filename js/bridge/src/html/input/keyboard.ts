// Turns keys into events and their default actions.
import type { Element } from '../../dom/element.ts';
import { editByKey, typeText } from '../editing/key-commands.ts';
import { endIfEmpty, isComposing } from '../editing/composition.ts';
import { fire } from '../../base/events/dispatch.ts';
import { PointerEvent } from './pointer-events.ts';
import { FROM_USER, KeyboardEvent } from './ui-events.ts';
import { focusedElement, keyTarget, noteModality, startingPoint } from '../focus/focus.ts';
import { tab } from '../focus/tab-order.ts';
import { userScroll } from '../../view/geometry/for-input.ts';
import { settings } from '../../host/host.ts';
import { Menus, type Modifiers, type RawKey, Window } from '../../host/protocol/index.ts';
import { call, deliverMessage } from '../../host/services.ts';
import { simulateClick } from '../elements/click.ts';
import { closeTopmost } from '../elements/top-layer.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { keyCodeOf, locationOf } from './key-codes.ts';
import { endDrag } from './mouse.ts';
import { modifierFields } from './pointer.ts';
import { setActive } from './press.ts';
import { offerTextMenu } from './context-menu.ts';
import { activeEditor } from '../editing/active-editor.ts';
import { hasSelectedContent } from '../editing/selection-state.ts';
import { commandFor } from '../editing/shortcuts.ts';
import { fullscreenPart } from '../lazy-parts.ts';
import { frameHooks } from '../frames/hooks.ts';
import { offerSelection } from '../editing/primary-selection.ts';

const SCROLLS: Record<string, [number, number, 'line' | 'page' | 'end']> = {
  ArrowUp: [0, -1, 'line'],
  ArrowDown: [0, 1, 'line'],
  ArrowLeft: [-1, 0, 'line'],
  ArrowRight: [1, 0, 'line'],
  PageUp: [0, -1, 'page'],
  PageDown: [0, 1, 'page'],
  Home: [0, -1, 'end'],
  End: [0, 1, 'end'],
};

/** The element on which the space bar went down, and which its release clicks. */
let spaceBarTarget: Element | null = null;

/** Fires a key's event at what has the focus. Returns the event unless it was prevented. */
function send(type: string, raw: RawKey, charCode = 0): KeyboardEvent | undefined {
  const { key, code, repeat } = raw;
  const target = keyTarget();
  const event = new KeyboardEvent(type, {
    ...FROM_USER,
    ...modifierFields(raw.modifiers),
    ...{ key, code, repeat, charCode },
    location: locationOf(code),
    keyCode: charCode || keyCodeOf(key, code),
    isComposing: isComposing(),
  });
  return target && fire(target, event) ? event : undefined;
}

function openContextMenu(target: Element): void {
  const { x, y, width, height } = target.getBoundingClientRect();
  const place = { clientX: x + width / 2, clientY: y + height / 2 };
  if (fire(target, new PointerEvent('contextmenu', { ...FROM_USER, ...place, button: -1 })))
    offerTextMenu(target, [place.clientX, place.clientY]);
}

/** The Command keys that every Mac window has, and that its application menu lacks. */
function runWindowShortcut({ keyCode, shiftKey, altKey, ctrlKey }: KeyboardEvent): boolean {
  const letter = shiftKey || altKey || ctrlKey ? '' : String.fromCharCode(keyCode);
  if (letter === 'W') queueTask(() => deliverMessage({ topic: 'closeRequested' }));
  if (letter === 'M') call(Window.change, 'minimize');
  return letter === 'W' || letter === 'M';
}

/** Returns whether a menu has taken the key. A frame's page has no menus, and tells its parent. */
export function pressMenuKey(raw: RawKey): boolean {
  frameHooks.unusedKey?.(raw);
  return !settings.frame && call(Menus.press, raw);
}

/** Outside a field the keys for editing may be a menu's, as in a list of files. */
function isFreeEditingKey(event: KeyboardEvent): boolean {
  const command = !activeEditor() && commandFor(event);
  if (command === 'copy') return !hasSelectedContent();
  return command === 'cut' || command === 'paste' || command === 'selectAll';
}

/** Returns whether the key is used up. */
function keyDownDefault(event: KeyboardEvent, raw: RawKey): boolean {
  const { key, shiftKey, ctrlKey, altKey, metaKey } = event;
  const target = focusedElement();
  if (target?.$_keyDown?.(event)) return true;
  if ((!settings.frame && isFreeEditingKey(event) && pressMenuKey(raw)) || editByKey(event))
    return true;
  if (metaKey && settings.platform === 'macos' && !settings.frame && runWindowShortcut(event))
    return true;
  const scroll = SCROLLS[key];
  if (altKey || metaKey || (ctrlKey && scroll?.[2] !== 'end')) return false;
  if (key === 'Tab') tab(!shiftKey);
  else if (key === 'Escape') closeTopmost();
  else if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) openContextMenu(keyTarget()!);
  else if (scroll && !shiftKey) userScroll(startingPoint(), ...scroll);
  else if (key === ' ' && target?.$_clickedBy?.(key)) setActive((spaceBarTarget = target));
  return key === 'Tab';
}

function keyPressDefault(event: KeyboardEvent, text: string): void {
  const target = focusedElement();
  if (target?.$_keyPress?.(event) || typeText(text, event)) return;
  if (target?.$_clickedBy?.(event.key)) {
    if (event.key === 'Enter') simulateClick(target, true, event);
  } else if (event.key === ' ') {
    userScroll(startingPoint(), 0, event.shiftKey ? -1 : 1, 'page');
  }
}

/** Option types on macOS, and so does Control with Alt on Windows, where it stands for AltGr. */
function isShortcut({ ctrl, alt, meta }: Modifiers): boolean {
  if (ctrl && alt && !meta) return settings.platform !== 'windows';
  return ctrl || meta || (alt && settings.platform !== 'macos');
}

export function keyDown(raw: RawKey): void {
  const { ctrl, alt, meta } = raw.modifiers;
  if (raw.key === 'Escape' && (endDrag(false) || fullscreenPart.loaded?.leave())) return;
  if (!ctrl && !alt && !meta) noteModality(true);
  endIfEmpty();
  const down = send('keydown', raw);
  if (!down || isComposing() || keyDownDefault(down, raw)) return;
  const types = raw.text >= ' ' && raw.text !== '\x7f' && !isShortcut(raw.modifiers);
  const text = raw.key === 'Enter' && !ctrl && !meta ? '\r' : types ? raw.text : '';
  // As in Electron, the page and its editors have the first say over a menu's keys.
  if (!(text && activeEditor()) && pressMenuKey(raw)) return;
  const press = text && send('keypress', raw, text.codePointAt(0));
  if (press) keyPressDefault(press, text);
}

export function keyUp(raw: RawKey): void {
  const up = send('keyup', raw);
  if (raw.key === 'Shift' || raw.modifiers.shift || raw.modifiers.ctrl) offerSelection();
  if (raw.key !== ' ' || !spaceBarTarget) return;
  const target = spaceBarTarget;
  setActive((spaceBarTarget = null));
  if (up && target === focusedElement()) simulateClick(target, true, up);
}
