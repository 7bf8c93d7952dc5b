// Reads and changes an element's attributes by their exact qualified names.
import * as ops from '../host/ops.generated.ts';
import type { Element } from './element.ts';
import { attributeObservers, hooksForAttribute } from './hooks.ts';
import { type Attributes, NO_ATTRIBUTES, XLINK_NS, XML_NS, XMLNS_NS } from './kinds.ts';
import { IN_BLUEPRINT, CHANGED_ITSELF, touch } from './mirror.ts';
import { nameIndex } from './names.ts';

/** Grows with each change to any attribute. */
export let attributeVersion = 0;

/** Has live lists look again, after a change that is neither the tree's nor an attribute's. */
export function invalidateLists(): void {
  attributeVersion++;
}

export function getAttribute(element: Element, name: string): string | null {
  const attributes = element.$_attributes;
  for (let at = 0; at < attributes.length; at += 2) {
    if (attributes[at] === name) return attributes[at + 1]!;
  }
  return null;
}

export function hasAttribute(element: Element, name: string): boolean {
  return getAttribute(element, name) !== null;
}

export function attributeNames(element: Element): string[] {
  return element.$_attributes.filter((_, at) => at % 2 === 0);
}

let classedFrom: Attributes | undefined;
let classed = NO_ATTRIBUTES;

/** The rows of a list get the same classes one after another, and so share the result. */
function withClass(attributes: Attributes, at: number, value: string): Attributes {
  if (attributes !== classedFrom || classed[at + 1] !== value) {
    classed = attributes.toSpliced(at, 2, 'class', value);
    classedFrom = attributes;
  }
  return classed;
}

/** Sets an attribute, or removes it when the value is null. */
export function setAttribute(element: Element, name: string, value: string | null): void {
  const attributes = element.$_attributes;
  const length = attributes.length;
  let at = 0;
  while (at < length && attributes[at] !== name) at += 2;
  const old = at < length ? attributes[at + 1]! : null;
  if (old === null && value === null) return;
  if (attributeObservers)
    for (const each of attributeObservers) each.attribute!(element, name, old);
  if (value !== old) {
    if (value === null) element.$_rare?.detachAttr?.(name);
    if (value === null) element.$_attributes = attributes.toSpliced(at, 2);
    else if (name === 'class') element.$_attributes = withClass(attributes, at, value);
    else element.$_attributes = attributes.toSpliced(at, 2, name, value);
    attributeVersion++;
    const id = element.$_id;
    if (id > 0) {
      if (value === null) ops.removeAttribute(id, nameIndex(name));
      else ops.setAttribute(id, nameIndex(name), value);
    } else if (id === 0) element.$_id = CHANGED_ITSELF;
    else if (id === IN_BLUEPRINT) touch(element);
  }
  const hooks = hooksForAttribute(name);
  if (hooks) for (const hook of hooks) hook(element, value, old);
  if (element.$_kind.watched) {
    element.$_attributeChanged?.(name, value, old);
    element.$_rare?.custom?.attributeChanged(element, name, value, old);
  }
}

/** Adds or removes a boolean attribute. */
export function setFlag(element: Element, name: string, on: unknown): void {
  setAttribute(element, name, on ? '' : null);
}

const PREFIXES: Record<string, string> = { xlink: XLINK_NS, xml: XML_NS, xmlns: XMLNS_NS };

/** The namespace that `setAttributeNS` gave an attribute, else the one that the parser gives. */
export function attributeNamespace(element: Element, name: string): string | null {
  const given = element.$_rare?.namespaces?.get(name);
  if (given !== undefined) return given;
  const prefix = element.$_kind.tag ? null : /^(xlink(?=:)|xml(?=:)|xmlns(?=:|$))/.exec(name);
  return prefix ? PREFIXES[prefix[0]]! : null;
}

export function attributeLocalName(element: Element, name: string): string {
  return attributeNamespace(element, name) ? name.slice(name.indexOf(':') + 1) : name;
}

/** The qualified name of the attribute with this namespace and local name. */
export function findNamespaced(element: Element, namespace: string | null, localName: string) {
  return attributeNames(element).find(
    (name) =>
      attributeNamespace(element, name) === (namespace || null) &&
      attributeLocalName(element, name) === localName,
  );
}
