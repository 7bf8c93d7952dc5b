// Where raw input enters the page.
import { commitComposition, updateComposition } from '../editing/composition.ts';
import { fromEventLoop } from '../events/dispatch.ts';
import { setWindowFocus } from '../focus/focus.ts';
import type { RawInput } from '../host/input-event.ts';
import { keyDown, keyUp } from './keyboard.ts';
import { mouseDown, mouseLeave, mouseMove, mouseUp, wheel } from './mouse.ts';
import { touch } from './touch.ts';

function route(raw: RawInput): void {
  switch (raw.type) {
    case 'mouseMove':
      return mouseMove(raw);
    case 'mouseDown':
    case 'mouseUp':
      return raw.type === 'mouseDown' ? mouseDown(raw) : mouseUp(raw);
    case 'mouseLeave':
      return mouseLeave();
    case 'wheel':
      return wheel(raw);
    case 'touch':
      return touch(raw);
    case 'keyDown':
      return keyDown(raw);
    case 'keyUp':
      return keyUp(raw);
    case 'imePreedit':
      return updateComposition(raw.text, raw.cursor);
    case 'imeCommit':
      return commitComposition(raw.text);
    case 'windowFocus':
      return setWindowFocus(raw.focused);
  }
}

/** Fires the events of one piece of input and runs their default actions. */
export function handleInput(raw: RawInput): void {
  fromEventLoop(() => route(raw));
}
