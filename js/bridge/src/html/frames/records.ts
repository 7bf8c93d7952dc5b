// Copies a frame's `contentDocument` from the realm that edits it to the realm that shows it.
import { setAttribute } from '../../dom/attributes.ts';
import { MakeText } from '../../dom/character-data.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { attachShadow } from '../../dom/fragment.ts';
import { initialize, needsInitializing } from '../../dom/hooks.ts';
import { type Attributes, elementKind } from '../../dom/kinds.ts';
import { insert, remove, setData } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { isElement, isText, outsideControls, visitAcrossShadows } from '../../dom/tree.ts';
import type { NodeRecord } from './notes.ts';

const keys = new WeakMap<object, number>();
let lastKey = 0;

function numberOf(original: object): number {
  if (!keys.has(original)) keys.set(original, ++lastKey);
  return keys.get(original)!;
}

export const keyOf = (node: Node) => (node.$_document === node ? 0 : numberOf(node));

export function describe(root: Node): NodeRecord[] {
  const records: NodeRecord[] = [];
  const described = new Set([root]);
  visitAcrossShadows(root, (node) => {
    const above = node.$_parent ?? node.$_host;
    // The other realm makes the parts of controls for itself.
    if (!above || !described.has(above) || (node.$_host && outsideControls(node) !== node)) return;
    const place = { key: keyOf(node), parent: keyOf(above) };
    if (isElement(node)) {
      const { namespace, localName: name } = node.$_kind;
      records.push({ ...place, namespace, name, attributes: node.$_attributes });
      // A sheet that script has edited is shown in place of the element's own text.
      const sheet = node.$_rare?.sheet;
      const text = sheet?.$_changedText;
      if (text !== undefined)
        return void records.push({ key: numberOf(sheet!), parent: place.key, text });
    } else if (isText(node)) records.push({ ...place, text: node.$_data! });
    else if (node.$_host) records.push({ ...place, shadow: node.$_host.$_rare!.shadow!.$_mode });
    described.add(node);
  });
  return records;
}

/** The copies, each with the record that it was last made from. */
let copies = new Map<number, { node: Node; record: NodeRecord }>();

export const copyOf = (key: number) => (key === 0 ? document : copies.get(key)?.node);
export const keyOfCopy = (copy: Node | null) =>
  [...copies.values()].find(({ node }) => node === copy)?.record.key ?? null;

function make(record: NodeRecord, parent: Node): Node {
  if ('text' in record) return new MakeText(record.text, null, null);
  if ('shadow' in record) return attachShadow(parent as Element, { mode: record.shadow });
  const { Make } = elementKind(record.namespace, record.name);
  const element = new Make(record.attributes, null, null) as Element;
  if (needsInitializing(element)) initialize(element);
  return element;
}

function toMap(attributes: Attributes): Map<string, string> {
  const map = new Map<string, string>();
  for (let at = 0; at < attributes.length; at += 2) map.set(attributes[at]!, attributes[at + 1]!);
  return map;
}

/** Changes only what the original has changed, so that what the user has opened stays open. */
function update(node: Node, record: NodeRecord, old: NodeRecord): void {
  if ('text' in record && record.text !== node.$_data) setData(node, record.text);
  if (!('attributes' in record && 'attributes' in old)) return;
  const [now, before] = [toMap(record.attributes), toMap(old.attributes)];
  for (const name of new Set([...before.keys(), ...now.keys()])) {
    if (now.get(name) !== before.get(name))
      setAttribute(node as Element, name, now.get(name) ?? null);
  }
}

/** Makes this realm's document what the records describe, and keeps the nodes that are still there. */
export function adoptRecords(records: NodeRecord[]): void {
  const earlier = copies;
  const kept = new Set(records.map((record) => record.key));
  for (const [key, { node }] of earlier) if (!kept.has(key)) remove(node);
  copies = new Map();
  const lastPlaced = new Map<Node, Node>();
  for (const record of records) {
    const [parent, old] = [copyOf(record.parent)!, earlier.get(record.key)];
    const node = old?.node ?? make(record, parent);
    if (old) update(node, record, old.record);
    copies.set(record.key, { node, record });
    if ('shadow' in record) continue;
    const previous = lastPlaced.get(parent);
    const next = previous ? previous.$_next : parent.$_first;
    if (next !== node) insert(parent, node, next);
    lastPlaced.set(parent, node);
  }
}
