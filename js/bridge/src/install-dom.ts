// Puts the DOM on the global object, and gives the page an empty document.
import { Attr, NamedNodeMap } from './dom/attr.ts';
import {
  CDATASection,
  CharacterData,
  Comment,
  DocumentType,
  ProcessingInstruction,
  Text,
} from './dom/character-data.ts';
import { HTMLCollection, NodeList } from './dom/collections.ts';
import { Document, document } from './dom/document.ts';
import { Element } from './dom/element.ts';
import { DOMException } from './dom/exception.ts';
import { DocumentFragment, ShadowRoot } from './dom/fragment.ts';
import { installIds } from './dom/ids.ts';
import { installJson } from './dom/json.ts';
import { defineElement, MATHML_NS, SVG_NS } from './dom/kinds.ts';
import { exposeLazily, markupPart, traversalPart } from './dom/lazy-parts.ts';
import { Node } from './dom/node.ts';
import { installSlots } from './dom/slots.ts';
import { DOMTokenList } from './dom/token-list.ts';
import { installTreeMixins } from './dom/tree-mixins.ts';
import { defineGlobal, expose } from './dom/webidl.ts';
import { installEditing } from './editing/install.ts';
import { EventTarget } from './events/event-target.ts';
import { CustomEvent, ErrorEvent, Event } from './events/event.ts';
import { defineHandlers, GLOBAL_HANDLERS, WINDOW_HANDLERS } from './events/handlers.ts';
import { installFocus } from './focus/install.ts';
import { installForms } from './forms/install.ts';
import { installRefresh } from './forms/refresh.ts';
import { settings } from './host/host.ts';
import { HTMLElement, HTMLUnknownElement, MathMLElement, SVGElement } from './html/html-element.ts';
import { installCustomElements } from './html/custom-elements.ts';
import { fillEmptyPage, installDocumentMembers } from './html/document-members.ts';
import { installElementMembers } from './html/element-members.ts';
import { installPopovers } from './html/popover.ts';
import { installTags } from './html/tags.ts';
import { installInput } from './input/install.ts';
import { installObservers } from './observers/install.ts';
import { installNavigator } from './window/navigator.ts';
import { installStorage } from './window/storage.ts';
import { installViewport } from './window/viewport.ts';
import { installWindow, Window } from './window/window.ts';

function installCore(): void {
  expose({ DOMException, EventTarget, Event, CustomEvent, ErrorEvent });
  expose({ Node, Element, Attr, Document, DocumentFragment, ShadowRoot, DocumentType });
  expose({ CharacterData, Text, Comment, CDATASection, ProcessingInstruction });
  expose({ NodeList, HTMLCollection, NamedNodeMap, DOMTokenList });
  exposeLazily(markupPart, 'DOMParser XMLSerializer');
  exposeLazily(traversalPart, 'TreeWalker NodeIterator NodeFilter');
  expose({ HTMLElement, HTMLUnknownElement, SVGElement, MathMLElement });
  defineGlobal('HTMLDocument', Document);
  defineElement(null, '*', Element);
  defineElement(SVG_NS, '*', SVGElement);
  defineElement(MATHML_NS, '*', MathMLElement);
  const withHandlers = [HTMLElement, SVGElement, Document, Window].map((type) => type.prototype);
  defineHandlers(withHandlers, GLOBAL_HANDLERS);
  defineHandlers(Window.prototype, WINDOW_HANDLERS);
  installTreeMixins();
  installJson();
  installIds();
  installRefresh();
  installSlots();
  installObservers();
}

function installHtml(): void {
  installTags();
  installForms();
  installElementMembers();
  installDocumentMembers();
  installCustomElements();
  installPopovers();
}

/** Call once, after `connect` and before the parts that extend the DOM. */
export function installDom(): void {
  document.$_url = settings.url;
  installCore();
  installHtml();
  installInput();
  installFocus();
  installEditing();
  installWindow();
  installViewport();
  installNavigator();
  installStorage();
  fillEmptyPage(document);
}
