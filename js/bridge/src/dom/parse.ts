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
import { COMMENT, ELEMENT, elementKind, NAMESPACES, NO_ATTRIBUTES, TEXT } from './kinds.ts';
import { appendNew } from './mutation.ts';
import type { Node } from './node.ts';

/**
 * The shadow root that a `template` declares, if its parent can take one.
 * https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inhead:attr-template-shadowrootmode
 */
function declaredShadow(template: Element, host: Node): Node | undefined {
  const mode = asciiLower(getAttribute(template, 'shadowrootmode') ?? '');
  if ((mode !== 'open' && mode !== 'closed') || !canTakeShadow(host)) return undefined;
  return attachShadow(host as Element, {
    mode,
    delegatesFocus: hasAttribute(template, 'shadowrootdelegatesfocus'),
    clonable: hasAttribute(template, 'shadowrootclonable'),
    serializable: hasAttribute(template, 'shadowrootserializable'),
    $_isDeclarative: true,
  });
}

function build(tokens: MarkupItem[], document: Document, allowsShadows: boolean): DocumentFragment {
  const fragment = document.createDocumentFragment();
  const open: Node[] = [];
  const special: Element[] = [];
  let parent: Node = fragment;
  for (let at = 0; at < tokens.length;) {
    const type = tokens[at++];
    if (type === 0) {
      parent = open.pop()!;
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
      if (needsInitializing(node as Element)) special.push(node as Element);
    } else {
      const Make = type === TEXT ? MakeText : type === COMMENT ? MakeComment : MakeDoctype;
      node = new Make(text, null, null);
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
) {
  if (markup === '') return newFragment();
  const kind = context?.$_kind.type === ELEMENT ? context.$_kind : null;
  const namespace = Math.max(0, NAMESPACES.indexOf(kind?.namespace ?? ''));
  return build(
    call(Html.parseFragment, markup, namespace, kind?.localName ?? 'body'),
    document,
    allowsShadows,
  );
}

/** Parses a whole page, and returns what would be the document's children. */
export function parsePage(
  markup: string,
  document: Document,
  allowsShadows = false,
): DocumentFragment {
  return build(call(Html.parseDocument, markup), document, allowsShadows);
}
