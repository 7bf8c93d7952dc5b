// Tells the engine of states such as a custom element's, as attributes that script cannot see.
// Their names start with a space, which no real attribute's can.
import type { Element } from './element.ts';
import { onConnected } from './hooks.ts';
import { nameIndex } from './names.ts';
import { removeAttribute, setAttribute } from '../host/ops.generated.ts';

const hidden = new WeakMap<Element, Map<string, string>>();

export function hiddenAttribute(element: Element, name: string): string | null {
  return hidden.get(element)?.get(name) ?? null;
}

export function setHiddenAttribute(element: Element, name: string, value: string | null): void {
  const all = hidden.get(element) ?? new Map<string, string>();
  hidden.set(element, all);
  if (value === null) all.delete(name);
  else all.set(name, value);
  if (element.$_id <= 0) return;
  if (value === null) removeAttribute(element.$_id, nameIndex(` ${name}`));
  else setAttribute(element.$_id, nameIndex(` ${name}`), value);
}

onConnected((element) => {
  for (const [name, value] of hidden.get(element) ?? []) setHiddenAttribute(element, name, value);
});
