// `document.implementation`: https://dom.spec.whatwg.org/#interface-domimplementation
import { DOMException } from '../../base/exception.ts';
import { illegalConstructor, named, stringOrEmpty } from '../../base/webidl.ts';
import { DocumentType, MakeDoctype } from '../../dom/character-data.ts';
import { type Document, newDocument } from '../../dom/document.ts';
import { HTML_NS, SVG_NS } from '../../dom/kinds.ts';
import { adopt } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { fillEmptyPage } from './document-members.ts';

const XML_TYPES = new Map([
  [HTML_NS, 'application/xhtml+xml'],
  [SVG_NS, 'image/svg+xml'],
]);

export class DOMImplementation {
  declare $_owner: Document;

  constructor() {
    illegalConstructor();
  }

  createHTMLDocument(title?: string): Document {
    const made = fillEmptyPage(newDocument('text/html'));
    if (title !== undefined) made.head!.appendChild(made.createElement('title')).append(`${title}`);
    return made;
  }

  createDocumentType(name: string, publicId: string, systemId: string): Node {
    if (/[\t\n\f\r \0>]/.test(name)) {
      throw new DOMException(`'${name}' is not a name for a doctype.`, 'InvalidCharacterError');
    }
    const doctype = new MakeDoctype(`${name}`, null, null);
    doctype.$_rare = { identifiers: [`${publicId}`, `${systemId}`] };
    adopt(doctype, this.$_owner);
    return doctype;
  }

  createDocument(...args: [namespace: string | null, name: string | null, doctype?: unknown]) {
    const [namespace, name, doctype = null] = args;
    if (args.length < 2 || !(doctype === null || doctype instanceof DocumentType))
      throw new TypeError('createDocument takes a namespace, a name and perhaps a doctype.');
    const made = newDocument(XML_TYPES.get(`${namespace}`) ?? 'application/xml');
    const rootName = stringOrEmpty(name);
    const root = rootName && made.createElementNS(namespace, rootName);
    if (doctype) made.appendChild(doctype);
    if (root) made.appendChild(root);
    return made;
  }

  hasFeature(): boolean {
    return true;
  }
}

const made = new WeakMap<Document, object>();
const { prototype } = named('DOMImplementation', DOMImplementation);

export function implementationOf(owner: Document): object {
  if (!made.has(owner))
    made.set(owner, Object.create(prototype, { $_owner: { value: owner } }) as object);
  return made.get(owner)!;
}
