// What the dialogs are made of.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { type Choice, Dialogs } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { isComposing } from '../../html/editing/composition.ts';
import type { KeyboardEvent } from '../../html/input/ui-events.ts';
import type { HTMLInputElement } from '../../html/forms/input.ts';

/** Tells the app what the user chose, which closes the dialog. Null is a cancel. */
export function answer(choice: Choice): void {
  call(Dialogs.choose, choice);
}

/** Text goes in as text, since the app's messages and the names of files may hold anything. */
export function element<T extends Element = Element>(
  tag: string,
  attributes: Record<string, string> = {},
  ...children: (Element | string)[]
): T {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made as T;
}

export function button(label: string, press: () => void, look = ''): Element {
  const made = element('button', { type: 'button', class: look }, label);
  made.addEventListener('click', press);
  return made;
}

export type TextField = HTMLInputElement & {
  select(): void;
  setSelectionRange(start: number, end: number): void;
};

/** Whether a key is Enter, and not one that only finishes an input method's text or is still held. */
export const isEnter = (event: KeyboardEvent) =>
  event.key === 'Enter' && !event.repeat && !isComposing();

export function textField(label: string, value: string): TextField {
  return element<TextField>('input', { 'aria-label': label, value });
}
