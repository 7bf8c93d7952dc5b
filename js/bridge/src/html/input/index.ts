// Where raw input enters the page.
import { debugHooks } from '../../base/debug-hooks.ts';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { setWindowFocus } from '../focus/focus.ts';
import { inputPart } from '../lazy-parts.ts';
import type { RawInput } from '../../host/protocol/index.ts';

/** HTML's sticky activation: whether the user has pressed anything in this page. */
export let hasBeenActivated = false;

/** Fires the events of one piece of input and runs their default actions. */
export function handleInput(raw: RawInput): void {
  if (debugHooks.input?.(raw)) return;
  hasBeenActivated ||= raw.type === 'mouseDown' || raw.type === 'keyDown' || raw.type === 'touch';
  fromEventLoop(() =>
    raw.type === 'windowFocus' ? setWindowFocus(raw.focused) : inputPart().route(raw),
  );
}
