// Reads the HTML that was pasted or dropped, and keeps only what describes content.
import { attributeNames, getAttribute } from '../../dom/attributes.ts';
import { newDocument } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { remove } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { parseFragment } from '../../dom/parse.ts';
import { childrenOf, findAll, isElement, isText } from '../../dom/tree.ts';
import { Encoding } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { parseUrl } from '../../web/address.ts';
import { Blob } from '../../web/blob.ts';
import type { DataTransfer } from '../input/data-transfer.ts';
import { removeStyle, unwrap } from './content/structure.ts';

const wordsOf = (text: string) => new Set(text.split(/\s+/));

const KEPT = wordsOf(`a abbr address article aside b bdi bdo big blockquote br caption center cite
  code col colgroup dd del details dfn div dl dt em figcaption figure font footer h1 h2 h3 h4 h5 h6
  header hr i img ins kbd li mark ol p pre q rp rt ruby s samp section small span strike strong sub
  summary sup table tbody td tfoot th thead time tr tt u ul var wbr`);
/** Their content is not text for the reader. Any other element gives way to its content. */
const DROPPED = wordsOf(
  'script style template title iframe noembed noframes noscript select datalist',
);
const ATTRIBUTES =
  wordsOf(`align alt bgcolor border cellpadding cellspacing cite class color colspan
  contenteditable datetime dir face headers height href lang open reversed rowspan scope size span
  src start style title type valign value width`);

function isSafe(name: string, value: string): boolean {
  if (name !== 'href' && name !== 'src' && name !== 'cite') {
    return ATTRIBUTES.has(name) || /^(data|aria)-/.test(name);
  }
  const address = parseUrl(value, 'https://example.com')?.href ?? '';
  if (name === 'src') return /^(?!javascript:|vbscript:|data:(?!image\/))./.test(address);
  return /^(?!javascript:|vbscript:|data:)./.test(address);
}

function clean(element: Element): void {
  const { tag } = element.$_kind;
  if (!tag || DROPPED.has(tag)) return remove(element);
  for (const child of childrenOf(element)) if (!isElement(child) && !isText(child)) remove(child);
  if (!KEPT.has(tag)) return unwrap(element);
  for (const name of attributeNames(element)) {
    if (!isSafe(name, getAttribute(element, name)!)) element.removeAttribute(name);
  }
  // It could else cover the app's own controls.
  if (element.hasAttribute('style')) removeStyle(element, 'position');
}

export function parsePasted(markup: string): Node {
  // A document without a window loads nothing, and upgrades no custom element.
  const fragment = parseFragment(markup, null, newDocument('text/html'));
  findAll(fragment, () => true)
    .reverse()
    .forEach(clean);
  for (const child of childrenOf(fragment)) if (!isElement(child) && !isText(child)) remove(child);
  // Other programs put line ends around the fragment.
  const isPadding = (node: Node | null) => isText(node) && /^\s*\n\s*$/.test(node!.$_data!);
  while (isPadding(fragment.$_first)) remove(fragment.$_first!);
  while (isPadding(fragment.$_last)) remove(fragment.$_last!);
  return fragment;
}

/** The markup or else the picture in a transfer, or null if it is best taken as plain text. */
export function pastedNodes(transfer: DataTransfer): Node | null {
  const markup = transfer.getData('text/html');
  const nodes = markup ? parsePasted(markup) : null;
  if (nodes?.$_first || transfer.getData('text')) return nodes?.$_first ? nodes : null;
  const picture = [...transfer.files].find(({ type }) => /^image\/(png|jpeg|gif|webp)$/.test(type));
  if (!(picture instanceof Blob)) return null;
  return parsePasted(
    `<img src="data:${picture.type};base64,${call(Encoding.toBase64, picture.$_bytes)}">`,
  );
}
