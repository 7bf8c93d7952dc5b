// Shows the `title` of what the mouse rests on.
// https://html.spec.whatwg.org/multipage/dom.html#the-title-attribute
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { SVG_NS } from '../../dom/kinds.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { settings } from '../../host/host.ts';
import { Menus } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

const DELAY_MS = 500;

let hovered: Element | null = null;
let source: Element | undefined;
let pending: Task | undefined;
let isShown = false;

function titleOf(element: Element): string | null {
  if (element.namespaceURI !== SVG_NS) return getAttribute(element, 'title');
  for (let child = element.firstElementChild; child; child = child.nextElementSibling) {
    if (child.localName === 'title') return child.textContent!.replace(/\s+/g, ' ');
  }
  return null;
}

/** It stays away until the mouse has come to another title. */
export function hideTooltip(): void {
  if (pending) cancelTask(pending);
  if (isShown) call(Menus.setTooltip, null);
  [pending, isShown] = [undefined, false];
}

function show(): void {
  const text = source!.isConnected && titleOf(source!)?.trim();
  if (text) call(Menus.setTooltip, text);
  isShown = !!text;
}

export function hoverForTooltip(element: Element | null): void {
  if (element === hovered || settings.headless || settings.frame) return;
  const found = flatAncestors((hovered = element)).find((each) => titleOf(each) !== null);
  if (found === source) return;
  hideTooltip();
  source = found;
  if (found) pending = queueTask(show, DELAY_MS);
}
