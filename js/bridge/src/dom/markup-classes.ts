// `DOMParser` and `XMLSerializer`.
import type { parseXml } from '@rgrove/parse-xml';
import { lazily } from '../host/parts.ts';
import { attributeNames, attributeNamespace, getAttribute } from './attributes.ts';
import { DOMException } from '../base/exception.ts';
import { type DocumentType, MakeCdata, MakeDoctype, MakeText } from './character-data.ts';
import { type Document, document, newDocument, newElement } from './document.ts';
import type { Element } from './element.ts';
import { checkNode } from './insertion-checks.ts';
import { CDATA, DOCTYPE, HTML_NS, INSTRUCTION, TEXT, XML_NS, XMLNS_NS } from './kinds.ts';
import { insert } from './mutation.ts';
import type { Node } from './node.ts';
import { parsePage } from './parse.ts';
import { escapeMarkup, qualifiedName, serializeNode, VOID_ELEMENTS } from './serialize.ts';
import { childrenOf, isElement } from './tree.ts';

type Parsed = ReturnType<typeof parseXml>['children'][number];

const xmlPart = lazily(() => import('./xml.ts'));
const XML_TYPES = /^(text\/xml|application\/(xhtml\+)?xml|image\/svg\+xml)$/;

const KEEP_ALL = {
  preserveComments: true,
  preserveCdata: true,
  preserveDocumentType: true,
};

function addElement(parent: Node, item: Extract<Parsed, { attributes: object }>, scope: Node) {
  const namespaceOf = (name: string) => {
    const prefix = name.includes(':') ? name.split(':')[0]! : null;
    const declared = item.attributes[prefix ? `xmlns:${prefix}` : 'xmlns'];
    return declared ?? parent.lookupNamespaceURI(prefix) ?? scope.lookupNamespaceURI(prefix);
  };
  const element = newElement(parent.$_document, namespaceOf(item.name), item.name);
  parent.appendChild(element);
  for (const [name, value] of Object.entries(item.attributes)) {
    const fixed = /^xmlns(:|$)/.test(name) ? XMLNS_NS : name.startsWith('xml:') ? XML_NS : null;
    element.setAttributeNS(fixed ?? (name.includes(':') ? namespaceOf(name) : null), name, value);
  }
  addXml(element.$_content ?? element, item.children, element.$_content ? element : scope);
}

/** A prefix that the new nodes do not declare is looked up from `scope`. */
function addXml(parent: Node, items: readonly { type: string }[], scope: Node): void {
  const owner = parent.$_document;
  for (const item of items as Parsed[]) {
    if ('attributes' in item) {
      addElement(parent, item, scope);
    } else if ('text' in item) {
      const Make = item.type === 'cdata' ? MakeCdata : MakeText;
      parent.appendChild(new Make(item.text as string, null, null));
    } else if (item.type === 'comment' && 'content' in item) {
      parent.appendChild(owner.createComment(item.content));
    } else if ('content' in item && 'name' in item) {
      parent.appendChild(owner.createProcessingInstruction(item.name, item.content));
    } else if ('publicId' in item) {
      const doctype = parent.appendChild(new MakeDoctype(item.name, null, null));
      doctype.$_rare = { identifiers: [item.publicId ?? '', item.systemId ?? ''] };
    }
  }
}

export function readXml(markup: string, owner: Document): void {
  try {
    addXml(owner, xmlPart().parseXml(markup, KEEP_ALL).children, owner);
  } catch (error) {
    const report = owner.createElementNS(HTML_NS, 'parsererror');
    report.textContent = (error as Error).message;
    owner.replaceChildren(report);
  }
}

/** https://html.spec.whatwg.org/multipage/xhtml.html#parsing-xhtml-fragments */
export function parseXmlFragment(markup: string, context: Node | null, owner: Document) {
  const fragment = owner.createDocumentFragment();
  const scope = isElement(context) ? context : newElement(owner, HTML_NS, 'body');
  try {
    const { root } = xmlPart().parseXml(`<root>${markup}</root>`, KEEP_ALL);
    addXml(fragment, root!.children, scope);
  } catch (error) {
    throw new DOMException((error as Error).message, 'SyntaxError');
  }
  return fragment;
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
  if (type === INSTRUCTION) return `<?${node.nodeName} ${node.$_data}?>`;
  if (type === DOCTYPE) {
    const { name, publicId, systemId } = node as DocumentType;
    const kind = publicId ? ` PUBLIC "${publicId}"` : systemId && ' SYSTEM';
    return `<!DOCTYPE ${name}${kind}${systemId && ` "${systemId}"`}>`;
  }
  return node.$_data === null
    ? childrenOf(node)
        .map((child) => asXml(child, declared))
        .join('')
    : serializeNode(node);
}

export const serializeXml = (node: Node) => asXml(node, { '': '' });

export class XMLSerializer {
  serializeToString(node: Node): string {
    checkNode(node);
    return serializeXml(node);
  }
}
