// What follows a `contextmenu` event that no listener has prevented.
import type { Element } from '../../dom/element.ts';
import { outsideControls } from '../../dom/tree.ts';
import { settings } from '../../host/host.ts';
import { editingHostOf } from '../editing/editable.ts';
import { hasSelectedContent } from '../editing/selection-state.ts';
import { menuPart } from '../lazy-parts.ts';

/** With no point, the menu opens at the mouse. */
export function offerTextMenu(target: Element, at: [number, number] | null): void {
  if (settings.terminal || settings.frame || settings.engine === 'sandbox') return;
  const element = outsideControls(target) as Element;
  const isInEditor = !!element.$_textField?.() || !!editingHostOf(element);
  if (isInEditor || hasSelectedContent()) menuPart().openTextMenu(isInEditor, at);
}
