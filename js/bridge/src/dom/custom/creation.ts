// Making a custom element, with `new` or with `createElement`.
import { callApp } from '../../base/events/dispatch.ts';
import { DOMException } from '../../base/exception.ts';
import { illegalConstructor } from '../../base/webidl.ts';
import { type Document, document } from '../document.ts';
import type { Element } from '../element.ts';
import { initialize, watchElement } from '../hooks.ts';
import { HTMLElement, HTMLUnknownElement } from '../html-element.ts';
import { elementKind, HTML_NS, isCustomName, type Kind, NO_ATTRIBUTES } from '../kinds.ts';
import { rareOf } from '../node.ts';
import type { Definition } from './definition.ts';
import { withReactions } from './reactions.ts';
import { checkRegistry, globalDefinitions, lookUpDefinition } from './registry.ts';
import { activeDefinitions, callConstructor, markDefined, tried } from './upgrade.ts';

function blank(kind: Kind, owner: Document): Element {
  const element = new kind.Make(NO_ATTRIBUTES, null, null) as Element;
  if (owner !== document) element.$_document = owner;
  return element;
}

/** The name of the built-in class that a class extends, if its chain shows that. */
function interfaceOf(type: object): string | undefined {
  for (let each: object | null = type; each; each = Reflect.getPrototypeOf(each)) {
    const name = Reflect.getOwnPropertyDescriptor(each, 'name')?.value as string | undefined;
    if (name?.startsWith('HTML') && Reflect.get(globalThis, name) === each) return name;
  }
}

/** https://html.spec.whatwg.org/multipage/dom.html#html-element-constructors */
export function construct(type: { prototype: unknown }): Element {
  const definition = activeDefinitions.get(type) ?? globalDefinitions.get(type);
  if (!definition || type === HTMLElement) illegalConstructor();
  const { registry, name, tag, constructionStack: stack } = definition;
  const kind = elementKind(HTML_NS, tag);
  const builtIn = kind.Make.prototype as { [Symbol.toStringTag]: string };
  const expected = builtIn[Symbol.toStringTag];
  if ((interfaceOf(type) ?? expected) !== expected) illegalConstructor();
  const given = type.prototype;
  const prototype = (Object(given) === given ? given : builtIn) as object;
  if (stack.length > 0) {
    const waiting = stack.at(-1);
    if (!waiting) throw new TypeError('The element has been constructed already.');
    stack[stack.length - 1] = null;
    return Object.setPrototypeOf(waiting, prototype) as Element;
  }
  const element = blank(kind, registry.$_owner ?? document);
  if (!registry.$_owner) rareOf(element).registry = registry;
  if (name !== tag) rareOf(element).is = name;
  watchElement(element);
  element.$_created?.();
  markDefined(element, definition);
  return Object.setPrototypeOf(element, prototype) as Element;
}

function constructFor(stead: Element, definition: Definition): Element {
  const made = callConstructor(definition);
  if (!(made instanceof HTMLElement)) throw new TypeError('The constructor made no HTML element.');
  const isFresh = !made.$_first && !made.$_parent && made.$_attributes.length === 0;
  const owner = definition.registry.$_owner ?? document;
  if (!isFresh || made.$_document !== owner || made.$_kind.tag !== definition.tag) {
    const why = 'The constructor must make a new element, with no attributes or children.';
    throw new DOMException(why, 'NotSupportedError');
  }
  if (stead.$_document !== owner) made.$_document = stead.$_document;
  made.$_kind = stead.$_kind;
  return made;
}

export interface CreationOptions {
  is?: string;
  customElementRegistry?: unknown;
}

/** https://dom.spec.whatwg.org/#concept-create-element */
export function createElement(owner: Document, kind: Kind, options: CreationOptions): Element {
  const { is, customElementRegistry: asked } = options;
  const registry = asked === undefined ? owner.$_rare?.registry : checkRegistry(asked, owner);
  if (asked !== undefined && is !== undefined)
    throw new DOMException('An element cannot have `is` and a registry.', 'NotSupportedError');
  let element = blank(kind, owner);
  if (registry !== undefined) rareOf(element).registry = registry;
  if (is !== undefined && kind.tag && !isCustomName(kind.tag)) {
    rareOf(element).is = `${is}`;
    watchElement(element);
  }
  const definition = lookUpDefinition(element);
  if (definition?.name === kind.tag) {
    const stead = element;
    callApp(() => (element = constructFor(stead, definition)));
    if (element !== stead) return element;
    tried.add(Object.setPrototypeOf(stead, HTMLUnknownElement.prototype) as Element);
  }
  element.$_createdByApp?.();
  withReactions(() => initialize(element));
  return element;
}
