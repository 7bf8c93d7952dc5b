// Puts the DOM on the global object, and gives the page an empty document.
import { Attr, NamedNodeMap } from './dom/attr.ts';
import {
  CDATASection,
  CharacterData,
  Comment,
  DocumentType,
  MakeDoctype,
  ProcessingInstruction,
  Text,
} from './dom/character-data.ts';
import { HTMLCollection, NodeList } from './dom/collections.ts';
import { Document, document } from './dom/document.ts';
import { Element } from './dom/element.ts';
import { DOMException } from './dom/exception.ts';
import { DocumentFragment, ShadowRoot } from './dom/fragment.ts';
import { installIds } from './dom/ids.ts';
import { defineElement, HTML_NS, MATHML_NS, SVG_NS } from './dom/kinds.ts';
import { Node } from './dom/node.ts';
import { installSlots } from './dom/slots.ts';
import { DOMTokenList } from './dom/token-list.ts';
import { installTreeMixins } from './dom/tree-mixins.ts';
import { expose } from './dom/webidl.ts';
import { EventTarget } from './events/event-target.ts';
import { CustomEvent, ErrorEvent, Event } from './events/event.ts';
import { defineHandlers, GLOBAL_HANDLERS, WINDOW_HANDLERS } from './events/handlers.ts';
import { settings } from './host/host.ts';
import { HTMLElement, HTMLUnknownElement, MathMLElement, SVGElement } from './html/html-element.ts';
import { HTMLTemplateElement } from './html/template.ts';
import { installViewport } from './window/viewport.ts';
import { installWindow, Window } from './window/window.ts';

function installCore(): void {
  expose({ DOMException, EventTarget, Event, CustomEvent, ErrorEvent });
  expose({ Node, Element, Attr, Document, DocumentFragment, ShadowRoot, DocumentType });
  expose({ CharacterData, Text, Comment, CDATASection, ProcessingInstruction });
  expose({ NodeList, HTMLCollection, NamedNodeMap, DOMTokenList });
  expose({ HTMLElement, HTMLUnknownElement, HTMLTemplateElement, SVGElement, MathMLElement });
  defineElement(null, '*', Element);
  defineElement(HTML_NS, '* *-*', HTMLElement);
  defineElement(HTML_NS, 'template', HTMLTemplateElement);
  defineElement(SVG_NS, '*', SVGElement);
  defineElement(MATHML_NS, '*', MathMLElement);
  const withHandlers = [HTMLElement, SVGElement, Document, Window].map((type) => type.prototype);
  defineHandlers(withHandlers, GLOBAL_HANDLERS);
  defineHandlers(Window.prototype, WINDOW_HANDLERS);
  installTreeMixins();
  installIds();
  installSlots();
}

function createEmptyPage(): void {
  const root = document.createElement('html');
  root.append(document.createElement('head'), document.createElement('body'));
  document.append(new MakeDoctype('html', null, null), root);
}

/** Call once, after `connect` and before the parts that extend the DOM. */
export function installDom(): void {
  document.$_url = settings.url;
  installCore();
  installWindow();
  installViewport();
  createEmptyPage();
}
