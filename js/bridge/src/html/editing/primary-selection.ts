// Linux's second clipboard: what the user last selected, which the middle button pastes.
import type { Element } from '../../dom/element.ts';
import { outsideControls } from '../../dom/tree.ts';
import { settings } from '../../host/host.ts';
import { Clipboard } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { paste, selectedText, useClipboard } from './clipboard.ts';
import { caretIn, focusEditorAt } from './mouse-selection.ts';

const exists = settings.platform === 'linux' && !settings.terminal;

/** Call it when the user may have finished selecting. */
export function offerSelection(): void {
  const text = exists && selectedText();
  if (text) useClipboard(() => call(Clipboard.write, 'primary', [['text/plain', text]], undefined));
}

export function pasteSelection(target: Element, x: number, y: number): void {
  const editor = exists && focusEditorAt(outsideControls(target));
  if (!editor) return;
  editor.select(caretIn(editor, x, y));
  paste(useClipboard(() => call(Clipboard.readText, 'primary')) ?? '');
}
