// `DOMParser` and `XMLSerializer`.
import type { parseXml } from '@rgrove/parse-xml';
import { lazily } from '../host/parts.ts';
import { attributeNames, attributeNamespace, getAttribute } from './attributes.ts';
import { type Document, document, newDocument, newElement } from './document.ts';
import type { Element } from './element.ts';
import { CDATA, HTML_NS, TEXT } from './kinds.ts';
import { insert } from './mutation.ts';
import type { Node } from './node.ts';
import { parsePage } from './parse.ts';
import { escapeMarkup, qualifiedName, serializeNode, VOID_ELEMENTS } from './serialize.ts';
import { childrenOf, isElement } from './tree.ts';

type Parsed = ReturnType<typeof parseXml>['children'][number];

const xmlPart = lazily(() => import('./xml.ts'));
const XML_TYPES = /^(text\/xml|application\/(xhtml\+)?xml|image\/svg\+xml)$/;

function addXml(parent: Node, items: readonly { type: string }[], owner: Document): void {
  for (const item of items as Parsed[]) {
    if ('attributes' in item) {
      const colon = item.name.indexOf(':');
      const prefix = colon < 0 ? null : item.name.slice(0, colon);
      const namespace =
        item.attributes[prefix ? `xmlns:${prefix}` : 'xmlns'] ?? parent.lookupNamespaceURI(prefix);
      const element = parent.appendChild(newElement(owner, namespace, item.name));
      for (const [name, value] of Object.entries(item.attributes))
        element.setAttribute(name, value);
      addXml(element, item.children, owner);
    } else if ('text' in item) {
      parent.appendChild(owner.createTextNode(item.text as string));
    } else if (item.type === 'comment' && 'content' in item) {
      parent.appendChild(owner.createComment(item.content));
    }
  }
}

function readXml(markup: string, owner: Document): void {
  try {
    addXml(owner, xmlPart().parseXml(markup, { preserveComments: true }).children, owner);
  } catch (error) {
    const report = owner.createElementNS(HTML_NS, 'parsererror');
    report.textContent = (error as Error).message;
    owner.replaceChildren(report);
  }
}

export class DOMParser {
  parseFromString(markup: string, type: string): Document {
    if (type !== 'text/html' && !XML_TYPES.test(type))
      throw new TypeError(`Cannot parse '${type}'.`);
    const made = newDocument(type, document.URL);
    if (type === 'text/html') insert(made, parsePage(`${markup}`, made), null);
    else readXml(`${markup}`, made);
    return made;
  }
}

/** `declared` maps the prefixes in scope, and '' for the default, to their namespaces. */
function elementAsXml(element: Element, outer: Record<string, string>): string {
  const declared = { ...outer };
  const attributes = new Map(
    attributeNames(element).map((name) => [name, getAttribute(element, name)!]),
  );
  const declare = (prefix: string, namespace: string) => {
    if (declared[prefix] !== namespace)
      attributes.set(prefix ? `xmlns:${prefix}` : 'xmlns', namespace);
    declared[prefix] = namespace;
  };
  for (const [name, value] of attributes)
    if (/^xmlns(:|$)/.test(name)) declared[name.slice(6)] = value;
  declare(element.prefix ?? '', element.namespaceURI ?? '');
  for (const name of attributeNames(element)) {
    const namespace =
      name.includes(':') && !name.startsWith('xml') && attributeNamespace(element, name);
    if (namespace) declare(name.split(':')[0]!, namespace);
  }
  const written = [...attributes]
    .sort(([a], [b]) => Number(b === 'xmlns') - Number(a === 'xmlns'))
    .map(([name, value]) => ` ${name}="${escapeMarkup(value, /[&"<>\t\n\r]/g)}"`);
  const [name, { tag }] = [qualifiedName(element), element.$_kind];
  const inside = childrenOf(element.$_content ?? element).map((child) => asXml(child, declared));
  if (inside.length === 0 && (!tag || VOID_ELEMENTS.test(tag)))
    return `<${name}${written.join('')}${tag ? ' /' : '/'}>`;
  return `<${name}${written.join('')}>${inside.join('')}</${name}>`;
}

function asXml(node: Node, declared: Record<string, string>): string {
  if (isElement(node)) return elementAsXml(node, declared);
  const { type } = node.$_kind;
  if (type === TEXT) return escapeMarkup(node.$_data!, /[&<>]/g);
  if (type === CDATA) return `<![CDATA[${node.$_data}]]>`;
  return node.$_data === null
    ? childrenOf(node)
        .map((child) => asXml(child, declared))
        .join('')
    : serializeNode(node);
}

export class XMLSerializer {
  serializeToString(node: Node): string {
    return asXml(node, { '': '' });
  }
}
