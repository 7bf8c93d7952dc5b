// Does what a screen reader asks, as the user's own input would.
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import { flatParent, isElement } from '../../dom/tree.ts';
import { editorOf } from '../../html/editing/active-editor.ts';
import { pointOnLine } from '../../html/editing/flat-text.ts';
import { focusByScript, noteModality } from '../../html/focus/focus.ts';
import { fireInputAndChange } from '../../html/forms/control.ts';
import { Accessibility, type ReaderAction } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { simulateClick } from '../../html/elements/click.ts';
import { keyDown, keyUp } from '../../html/input/keyboard.ts';
import { NO_MODIFIERS, Pointer } from '../../html/input/pointer.ts';
import { requestFrame } from '../../base/loop/frames.ts';

function focus(element: Element): void {
  noteModality(true);
  focusByScript(element);
}

/** Menus and tabs often act on the press, so a click comes with one, as in Chromium. */
function press(element: Element): void {
  const { x, y, width, height } = element.getBoundingClientRect();
  const pointer = new Pointer(1, 'mouse', true);
  Object.assign(pointer, { x: x + width / 2, y: y + height / 2, buttons: 1 });
  const init = { button: 0, detail: 1 };
  const goesOn =
    pointer.firePointer(element, 'pointerdown', init) &&
    pointer.fireMouse(element, 'mousedown', init);
  if (goesOn) focus(element);
  pointer.buttons = 0;
  pointer.firePointer(element, 'pointerup', init);
  pointer.fireMouse(element, 'mouseup', init);
  if (element.$_id > 0) simulateClick(element, true);
}

function pressKey(element: Element, key: string): void {
  focus(element);
  const raw = { key, code: key, text: '', repeat: false, modifiers: NO_MODIFIERS };
  keyDown(raw);
  keyUp(raw);
}

function setValue(element: Element, value: string): void {
  const editor = editorOf(element);
  if (editor) return editor.edit('insertReplacementText', value, () => editor.whole());
  if (!element.matches('input[type=range]:enabled')) return;
  Reflect.set(element, 'value', value);
  fireInputAndChange(element);
}

export function act({ action, id, value, selection }: ReaderAction): void {
  const found = id === null ? null : query(Accessibility.locate, id);
  const node = found === null ? null : nodeById(found);
  const element = isElement(node) ? node : node && flatParent(node);
  if (!element) return;
  const editor = editorOf(element);
  requestFrame();
  switch (action) {
    case 'Click':
      // A drop-down list opens to a key, having no click of its own.
      return element.$_kind.tag === 'select' ? pressKey(element, ' ') : press(element);
    case 'Focus':
      return focus(element);
    case 'Increment':
    case 'Decrement':
      return pressKey(element, action === 'Increment' ? 'ArrowUp' : 'ArrowDown');
    case 'SetValue':
      return setValue(element, value);
    case 'ReplaceSelectedText':
      return editor?.edit('insertText', value);
    case 'SetTextSelection':
      if (!editor || !selection) return;
      return editor.select(
        pointOnLine(editor, ...selection[0]),
        pointOnLine(editor, ...selection[1]),
      );
    case 'ScrollIntoView':
      return (element as Scrollable).scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
}

type Scrollable = Element & { scrollIntoView(options: object): void };
