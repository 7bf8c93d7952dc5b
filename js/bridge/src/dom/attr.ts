// Attributes as nodes, made only when script asks for them.
import {
  attributeLocalName,
  attributeNames,
  attributeNamespace,
  findNamespaced,
  getAttribute,
  setAttribute,
} from './attributes.ts';
import { IndexedList, liveList } from './collections.ts';
import type { Document } from './document.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { ATTRIBUTE, defineKind } from './kinds.ts';
import { Node, rareOf } from './node.ts';
import { accessor } from '../base/webidl.ts';

declare module './node.ts' {
  interface RareData {
    attrs?: Map<string, Attr>;
    attributeMap?: NamedNodeMap;
  }
}

export class Attr extends Node {
  declare $_value: string;
  declare ownerElement: Element | null;
  declare name: string;
  declare localName: string;
  declare namespaceURI: string | null;

  get prefix(): string | null {
    return this.name === this.localName ? null : this.name.slice(0, -this.localName.length - 1);
  }

  override get nodeName(): string {
    return this.name;
  }

  override get ownerDocument(): Document {
    return (this.ownerElement ?? this).$_document;
  }

  get specified(): boolean {
    return true;
  }

  get value(): string {
    return this.ownerElement ? getAttribute(this.ownerElement, this.name)! : this.$_value;
  }

  set value(value: string) {
    if (this.ownerElement) setAttribute(this.ownerElement, this.name, `${value}`);
    else this.$_value = `${value}`;
  }

  override cloneNode(): Attr {
    return newAttr(this.name, this.localName, this.namespaceURI, this.value);
  }
}

defineKind(Attr, ATTRIBUTE, '');
for (const name of ['nodeValue', 'textContent']) {
  accessor(
    Attr.prototype,
    name,
    function () {
      return this.value;
    },
    function (value: string | null) {
      this.value = value ?? '';
    },
  );
}

export function newAttr(name: string, localName: string, namespaceURI: string | null, value = '') {
  const fields = { name, localName, namespaceURI, ownerElement: null, $_value: value };
  return Object.assign(Object.create(Attr.prototype) as Attr, fields) as Attr;
}

function attach(element: Element, attr: Attr): Attr {
  const rare = rareOf(element);
  const attrs = (rare.attrs ??= new Map<string, Attr>());
  rare.detachAttr ??= (name) => {
    const gone = attrs.get(name);
    if (!gone) return;
    gone.$_value = gone.value;
    gone.ownerElement = null;
    gone.$_document = element.$_document;
    attrs.delete(name);
  };
  attrs.set(attr.name, attr);
  attr.ownerElement = element;
  return attr;
}

/** The node for the attribute of this exact name. */
export function attrNode(element: Element, name: string | undefined): Attr | null {
  if (name === undefined || getAttribute(element, name) === null) return null;
  const known = element.$_rare?.attrs?.get(name);
  if (known) return known;
  const namespace = attributeNamespace(element, name);
  return attach(element, newAttr(name, attributeLocalName(element, name), namespace));
}

export function setAttrNode(element: Element, attr: Attr): Attr | null {
  if (!(attr instanceof Attr)) throw new TypeError("The argument is not of type 'Attr'.");
  if (attr.ownerElement === element) return attr;
  if (attr.ownerElement) {
    throw new DOMException('The attribute belongs to another element.', 'InUseAttributeError');
  }
  const old = attrNode(element, attr.name);
  element.$_rare?.detachAttr?.(attr.name);
  if (attr.namespaceURI) element.setAttributeNS(attr.namespaceURI, attr.name, attr.$_value);
  else setAttribute(element, attr.name, attr.$_value);
  attach(element, attr);
  return old;
}

export function removeAttrNode(element: Element, attr: Attr | null): Attr {
  if (attr?.ownerElement !== element) {
    throw new DOMException('The element has no such attribute.', 'NotFoundError');
  }
  setAttribute(element, attr.name, null);
  return attr;
}

export class NamedNodeMap extends IndexedList<Attr> {
  declare $_element: Element;

  override $_named(name: string): Attr | null {
    return attrNode(this.$_element, name);
  }

  override $_names(): string[] {
    const names = attributeNames(this.$_element);
    return this.$_element.$_kind.tag ? names.filter((name) => !/[A-Z]/.test(name)) : names;
  }

  getNamedItem(name: string): Attr | null {
    return this.$_element.getAttributeNode(name);
  }

  getNamedItemNS(namespace: string | null, localName: string): Attr | null {
    return attrNode(this.$_element, findNamespaced(this.$_element, namespace, localName));
  }

  setNamedItem(attr: Attr): Attr | null {
    return setAttrNode(this.$_element, attr);
  }

  setNamedItemNS(attr: Attr): Attr | null {
    return setAttrNode(this.$_element, attr);
  }

  removeNamedItem(name: string): Attr {
    return removeAttrNode(this.$_element, this.getNamedItem(name));
  }

  removeNamedItemNS(namespace: string | null, localName: string): Attr {
    return removeAttrNode(this.$_element, this.getNamedItemNS(namespace, localName));
  }
}

export function attributeMap(element: Element): NamedNodeMap {
  const rare = rareOf(element);
  if (!rare.attributeMap) {
    const items = () => attributeNames(element).map((name) => attrNode(element, name)!);
    rare.attributeMap = liveList(NamedNodeMap, items);
    rare.attributeMap.$_element = element;
  }
  return rare.attributeMap;
}
