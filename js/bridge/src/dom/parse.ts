// Turns markup into nodes. The engine's HTML parser does the parsing and answers a flat list.
import { Html, type MarkupItem } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { asciiLower } from '../base/webidl.ts';
import { getAttribute, hasAttribute } from './attributes.ts';
import { MakeComment, MakeDoctype, MakeText } from './character-data.ts';
import type { Document } from './document.ts';
import type { Element } from './element.ts';
import { attachShadow, canTakeShadow, type DocumentFragment, newFragment } from './fragment.ts';
import { initialize, needsInitializing } from './hooks.ts';
import {
  COMMENT,
  DOCTYPE,
  DOCUMENT,
  ELEMENT,
  elementKind,
  NAMESPACES,
  NO_ATTRIBUTES,
  TEXT,
} from './kinds.ts';
import { markupPart } from './lazy-parts.ts';
import { appendNew } from './mutation.ts';
import { type Node, rareOf } from './node.ts';

/**
 * The shadow root that a `template` declares, if its parent can take one.
 * https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inhead:attr-template-shadowrootmode
 */
function declaredShadow(template: Element, host: Node): Node | undefined {
  const mode = asciiLower(getAttribute(template, 'shadowrootmode') ?? '');
  if ((mode !== 'open' && mode !== 'closed') || !canTakeShadow(host)) return undefined;
  const root = attachShadow(host as Element, {
    mode,
    delegatesFocus: hasAttribute(template, 'shadowrootdelegatesfocus'),
    clonable: hasAttribute(template, 'shadowrootclonable'),
    serializable: hasAttribute(template, 'shadowrootserializable'),
    $_isDeclarative: true,
    $_isForInternals: true,
  });
  if (hasAttribute(template, 'shadowrootcustomelementregistry')) rareOf(root).registry = null;
  return root;
}

/** The new elements get the custom element registry of `scope`. */
function build(
  tokens: MarkupItem[],
  document: Document,
  allowsShadows: boolean,
  scope: Node | null,
) {
  const fragment = document.createDocumentFragment();
  if (scope?.$_rare?.registry !== undefined) rareOf(fragment).registry = scope.$_rare.registry;
  const open: Node[] = [];
  const special: Element[] = [];
  let parent: Node = fragment;
  for (let at = 0; at < tokens.length;) {
    const type = tokens[at++];
    if (type === 0) {
      parent = open.pop()!;
      continue;
    }
    if (type === DOCUMENT) {
      document.$_isQuirky = true;
      continue;
    }
    const text = tokens[at++] as string;
    let node: Node;
    if (type === ELEMENT) {
      const kind = elementKind(NAMESPACES[tokens[at++] as number] ?? null, text);
      const length = (tokens[at++] as number) * 2;
      const attributes = length ? (tokens.slice(at, (at += length)) as string[]) : NO_ATTRIBUTES;
      node = new kind.Make(attributes, null, null);
      const root =
        allowsShadows && kind.tag === 'template' && declaredShadow(node as Element, parent);
      if (root) {
        open.push(parent);
        parent = root;
        continue;
      }
      if (parent.$_rare?.registry !== undefined) rareOf(node).registry = parent.$_rare.registry;
      if (needsInitializing(node as Element)) special.push(node as Element);
    } else {
      const Make = type === TEXT ? MakeText : type === COMMENT ? MakeComment : MakeDoctype;
      node = new Make(text, null, null);
      if (type === DOCTYPE) rareOf(node).identifiers = tokens.slice(at, (at += 2)) as string[];
    }
    if (parent.$_document.$_id !== 1) node.$_document = parent.$_document;
    appendNew(parent, node);
    if (type === ELEMENT) {
      open.push(parent);
      parent = (node as Element).$_content ?? node;
    }
  }
  for (const element of special) initialize(element);
  return fragment;
}

/** Parses markup as the content of `context`, or of a `body` when that is not an element. */
export function parseFragment(
  markup: string,
  context: Node | null,
  document: Document,
  allowsShadows = false,
): DocumentFragment {
  if (markup === '') return newFragment();
  const element = context?.$_host ?? context;
  const kind = element?.$_kind.type === ELEMENT ? element.$_kind : null;
  const scope = kind?.tag === 'template' ? null : context;
  if (document.$_contentType !== 'text/html')
    return markupPart().parseXmlFragment(markup, element, document);
  const namespace = Math.max(0, NAMESPACES.indexOf(kind?.namespace ?? ''));
  return build(
    call(Html.parseFragment, markup, namespace, kind?.localName ?? 'body'),
    document,
    allowsShadows,
    scope,
  );
}

/** Parses a whole page, and returns what would be the document's children. */
export function parsePage(
  markup: string,
  document: Document,
  allowsShadows = false,
): DocumentFragment {
  if (document.$_isQuirky) document.$_isQuirky = false;
  return build(call(Html.parseDocument, markup), document, allowsShadows, document);
}
