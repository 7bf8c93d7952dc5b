// Puts the DOM on the global object, and gives the page an empty document.
import { Attr, NamedNodeMap } from '../dom/attr.ts';
import {
  CDATASection,
  CharacterData,
  Comment,
  DocumentType,
  ProcessingInstruction,
  Text,
} from '../dom/character-data.ts';
import { HTMLCollection, NodeList } from '../dom/collections.ts';
import { Document, document, XMLDocument } from '../dom/document.ts';
import { Element } from '../dom/element.ts';
import { DocumentFragment, ShadowRoot } from '../dom/fragment.ts';
import { installIds } from '../dom/ids.ts';
import { defineElement, MATHML_NS, SVG_NS } from '../dom/kinds.ts';
import { markupPart, traversalPart, xpathPart } from '../dom/lazy-parts.ts';
import { Node } from '../dom/node.ts';
import { installSlots } from '../dom/slots.ts';
import { DOMTokenList } from '../dom/token-list.ts';
import { installTreeMixins } from '../dom/tree-mixins.ts';
import { defineGlobal, expose } from '../base/webidl.ts';
import { installEditing } from '../html/editing/install.ts';
import { defineHandlers, GLOBAL_HANDLERS, WINDOW_HANDLERS } from '../base/events/handlers.ts';
import { installFocus } from '../html/focus/install.ts';
import { installForms } from '../html/forms/install.ts';
import { installRefresh } from '../html/forms/refresh.ts';
import { settings } from '../host/host.ts';
import { HTMLElement, HTMLUnknownElement, MathMLElement, SVGElement } from '../dom/html-element.ts';
import { installCustomElements } from '../dom/custom-elements.ts';
import { fillEmptyPage, installDocumentMembers } from '../html/elements/document-members.ts';
import { installElementMembers } from '../html/elements/element-members.ts';
import { installPopovers } from '../html/elements/popover.ts';
import { installTags } from '../html/elements/tags.ts';
import { installInput } from '../html/input/install.ts';
import { installObservers } from '../view/observers/install.ts';
import { installNavigator } from '../web/navigator.ts';
import { installStorage } from '../html/window/storage.ts';
import { installViewport } from '../view/viewport.ts';
import { installWindow, Window } from '../html/window/window.ts';
import { exposeLazily } from '../base/globals.ts';
import { installEventPaths } from '../dom/event-path.ts';
import { setBaseUrl } from '../web/url.ts';
import { defineStatePseudoClasses } from '../dom/selectors.ts';
import { pseudoClassesPart } from '../html/lazy-parts.ts';

function installCore(): void {
  expose({ Node, Element, Attr, Document, DocumentFragment, ShadowRoot, DocumentType });
  expose({ CharacterData, Text, Comment, CDATASection, ProcessingInstruction });
  expose({ NodeList, HTMLCollection, NamedNodeMap, DOMTokenList, XMLDocument });
  exposeLazily(markupPart, 'DOMParser XMLSerializer');
  exposeLazily(traversalPart, 'TreeWalker NodeIterator NodeFilter');
  exposeLazily(xpathPart, 'XPathEvaluator XPathExpression XPathResult');
  for (const name of ['createExpression', 'createNSResolver', 'evaluate'] as const) {
    const forward = (...args: unknown[]) =>
      Reflect.apply(xpathPart().XPathEvaluator.prototype[name], null, args);
    Reflect.set(Document.prototype, name, forward);
  }
  expose({ HTMLElement, HTMLUnknownElement, SVGElement, MathMLElement });
  defineGlobal('HTMLDocument', Document);
  defineElement(null, '*', Element);
  defineElement(SVG_NS, '*', SVGElement);
  defineElement(MATHML_NS, '*', MathMLElement);
  const withHandlers = [HTMLElement, SVGElement, Document, Window].map((type) => type.prototype);
  defineHandlers(withHandlers, GLOBAL_HANDLERS);
  defineHandlers(Window.prototype, WINDOW_HANDLERS);
  installTreeMixins();
  installEventPaths();
  installIds();
  installRefresh();
  installSlots();
  installObservers();
}

function installHtml(): void {
  installTags();
  defineStatePseudoClasses(() => pseudoClassesPart().STATE_PSEUDO_CLASSES);
  installForms();
  installElementMembers();
  installDocumentMembers();
  installCustomElements();
  installPopovers();
}

/** Call once, after `connect` and before the parts that extend the DOM. */
export function installDom(): void {
  document.$_url = settings.url;
  setBaseUrl(() => document.baseURI);
  installCore();
  installHtml();
  installInput();
  installFocus();
  installEditing();
  installWindow();
  installViewport();
  installNavigator('Navigator');
  installStorage();
  fillEmptyPage(document);
}
