// Forms, images, frames and plug-ins as properties of `document`, and by `name` of `window` too.
// https://html.spec.whatwg.org/multipage/dom.html#dom-document-nameditem
//
// Unlike in a browser, no name hides a member that the document has: markup could otherwise break script.
import { getAttribute } from '../../dom/attributes.ts';
import { collection } from '../../dom/collections.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { onAttribute, onConnected, onDisconnected } from '../../dom/hooks.ts';
import { findAll, rootOf } from '../../dom/tree.ts';

/** The hooks run for each of these, since their classes have some. */
const NAMED = new Set(['embed', 'form', 'iframe', 'img', 'object']);

const namesOf = new WeakMap<Element, string[]>();
/** How many elements have each name. */
const counts = new Map<string, number>();
const exposed = new Set<string>();

function currentNames(element: Element): string[] {
  const { tag } = element.$_kind;
  const name = getAttribute(element, 'name');
  const id = tag === 'object' || (tag === 'img' && name) ? getAttribute(element, 'id') : null;
  if (element.$_id <= 0 || (!name && !id) || rootOf(element) !== document) return [];
  return [name, id].flatMap((each) => each || []);
}

export const isNamedForWindow = (element: Element, name: string) =>
  counts.has(name) && element.$_kind.tag !== 'iframe' && !!namesOf.get(element)?.includes(name);

export const hasNamedElement = (name: string) => counts.has(name);

function lookUp(name: string): unknown {
  const found = collection(() => findAll(document, (it) => namesOf.get(it)?.includes(name)), true);
  return found.length > 1 ? found : (found[0]!.$_frame?.window ?? found[0]);
}

function count(name: string, by: number): void {
  const now = (counts.get(name) ?? 0) + by;
  if (now > 0) counts.set(name, now);
  else counts.delete(name);
  if (now === 0 && exposed.delete(name)) Reflect.deleteProperty(document, name);
  if (now === 0 || name in document) return;
  exposed.add(name);
  const set = (value: unknown) => {
    exposed.delete(name);
    Object.defineProperty(document, name, { value, writable: true });
  };
  const get = () => lookUp(name);
  Object.defineProperty(document, name, { get, set, enumerable: true, configurable: true });
}

export function installNamedElements(onName: (name: string) => void): void {
  const review = (element: Element) => {
    if (!NAMED.has(element.$_kind.tag)) return;
    const [old = [], now] = [namesOf.get(element), currentNames(element)];
    if (old.length + now.length === 0) return;
    namesOf.set(element, now);
    for (const name of now) {
      count(name, 1);
      onName(name);
    }
    for (const name of old) count(name, -1);
  };
  onConnected(review);
  onDisconnected(review);
  onAttribute('id', review);
  onAttribute('name', review);
}
