// The part that handles the user's input.
import { commitComposition, updateComposition } from '../editing/composition.ts';
import { keyDown, keyUp } from './keyboard.ts';
import { mouseDown, mouseLeave, mouseMove, mouseUp, wheel, wheelEnd } from './mouse.ts';
import { touch } from './touch.ts';

export * from './pointer-events.ts';
export { simulateClick } from '../elements/click.ts';
export { DataTransfer, DataTransferItem, DataTransferItemList, FileList } from './data-transfer.ts';
export { elementsAt, hitAt, isInViewport } from './hit-test.ts';
export { endDrag, refreshHover } from './mouse.ts';
export { pointers } from './pointer.ts';
import type { RawInput } from '../../host/protocol/index.ts';
import { settings } from '../../host/host.ts';
import { menuPart } from '../lazy-parts.ts';
import { frameHooks } from '../frames/hooks.ts';
import { hideTooltip } from './tooltip.ts';
import { noteSwipe, stopFling } from './inertia.ts';

export function route(raw: RawInput): void {
  if (raw.type === 'mouseDown' || raw.type === 'keyDown' || raw.type === 'wheel') {
    hideTooltip();
    stopFling();
  }
  if (settings.headless && menuPart.loaded?.dismissUnseen(raw)) return;
  if (frameHooks.input?.(raw)) return;
  switch (raw.type) {
    case 'mouseMove':
      return mouseMove(raw);
    case 'mouseDown':
    case 'mouseUp':
      return raw.type === 'mouseDown' ? mouseDown(raw) : mouseUp(raw);
    case 'mouseLeave':
      return mouseLeave();
    case 'wheel':
      noteSwipe(raw.deltaX, raw.deltaY);
      return void wheel(raw);
    case 'wheelEnd':
      return wheelEnd();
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
  }
}
