// Where raw input enters the page.
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { setWindowFocus } from '../focus/focus.ts';
import type { RawInput } from '../../host/input-event.ts';
import { inputPart } from '../lazy-parts.ts';

/** Fires the events of one piece of input and runs their default actions. */
export function handleInput(raw: RawInput): void {
  fromEventLoop(() =>
    raw.type === 'windowFocus' ? setWindowFocus(raw.focused) : inputPart().route(raw),
  );
}
