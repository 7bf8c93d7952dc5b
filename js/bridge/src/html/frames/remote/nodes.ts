// Moves nodes from one realm's documents to the other's, and copies them.
//
// A node that moves is made anew here, out of its own stand-in, and the original becomes the stand-in.
// So every reference that script holds on either side goes on naming the node.
import { addListener, type Listener } from '../../../base/events/event-target.ts';
import { DOMException } from '../../../base/exception.ts';
import { attributeNames, getAttribute } from '../../../dom/attributes.ts';
import { MakeComment, MakeText } from '../../../dom/character-data.ts';
import type { Element } from '../../../dom/element.ts';
import { attachShadow, newFragment } from '../../../dom/fragment.ts';
import { foreignNodes, initialize, needsInitializing } from '../../../dom/hooks.ts';
import { checkNode } from '../../../dom/insertion-checks.ts';
import { COMMENT, ELEMENT, elementKind, FRAGMENT, type Maker } from '../../../dom/kinds.ts';
import { appendNew, remove } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { childrenOf, following, isElement, isText } from '../../../dom/tree.ts';
import type { Link } from './link.ts';
import { forwardAll, standsForNode } from './stand-ins.ts';
import { owners, Tuple } from './values.ts';

/** A node's parent is named by its place in the list. A shadow root's is its host. */
interface NodeRecord {
  type: number;
  parent: number;
  value: string | readonly string[];
  name?: [namespace: string | null, localName: string, prefix: string | null];
  mode?: 'open' | 'closed';
  /** What a control holds besides its attributes. */
  state?: { value?: unknown; checked?: unknown };
}

function stateOf(element: Element): NodeRecord['state'] {
  if (!/^(input|textarea)$/.test(element.$_kind.tag)) return undefined;
  const differs = (name: string, fallback: string) => {
    const value: unknown = Reflect.get(element, name);
    return value === Reflect.get(element, fallback) ? undefined : value;
  };
  const hasOwnValue = !/^(checkbox|radio|file)$/.test(`${Reflect.get(element, 'type')}`);
  const value = hasOwnValue ? differs('value', 'defaultValue') : undefined;
  return { value, checked: differs('checked', 'defaultChecked') };
}

function recordOf(node: Node, parent: number): NodeRecord {
  const { type, namespace, localName, prefix } = node.$_kind;
  if (isElement(node)) {
    const name: NodeRecord['name'] = [namespace, localName, prefix];
    return { type, parent, value: node.$_attributes, name, state: stateOf(node) };
  }
  if (type === FRAGMENT && (parent >= 0 || !node.$_host))
    return { type, parent, value: '', mode: node.$_host?.$_rare!.shadow!.$_mode };
  if (isText(node) || type === COMMENT) return { type, parent, value: node.$_data! };
  throw new DOMException("This kind of node cannot leave a frame's page.", 'NotSupportedError');
}

function listenersOf({ $_listeners }: Node): Tuple {
  const each = [...($_listeners ?? [])].flatMap(([type, list]) =>
    list.map((listener: Listener & { handler?: unknown }) => {
      const { callback, handler, capture, once, passive } = listener;
      return new Tuple([type, handler ?? callback, !!handler, capture, once, passive]);
    }),
  );
  return new Tuple(each);
}

/** The records as JSON. For a move there follow the nodes, which have left their parent, and their listeners. */
export function describeNodes(root: Node, moves: boolean): Tuple {
  const [nodes, records] = [[root], [recordOf(root, -1)]];
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as Element;
    const shadow = node.$_rare?.shadow;
    const takesShadow = shadow && !shadow.$_userAgent && (moves || shadow.clonable);
    for (const child of [...(takesShadow ? [shadow] : []), ...childrenOf(node.$_content ?? node)]) {
      nodes.push(child);
      records.push(recordOf(child, at));
    }
  }
  if (!moves) return new Tuple([JSON.stringify(records)]);
  remove(root);
  return new Tuple([JSON.stringify(records), new Tuple(nodes), new Tuple(nodes.map(listenersOf))]);
}

/** Turns the nodes that have moved into stand-ins for what the other side has made of them. */
export function giveUpNodes(this: Link, oldIds: number[], newIds: number[]): void {
  oldIds.forEach((id, at) => {
    const node = this.values.read(['yours', id]) as object;
    this.values.forget(node);
    for (const key of Reflect.ownKeys(node))
      if (typeof key === 'symbol') Reflect.deleteProperty(node, key);
    this.values.borrow(newIds[at]!, forwardAll(this, node));
  });
}

function makerOf({ type, name }: NodeRecord): Maker {
  if (type === ELEMENT) return elementKind(...name!).Make;
  if (type === FRAGMENT) return newFragment().$_kind.Make;
  return type === COMMENT ? MakeComment : MakeText;
}

/** Makes the tree, out of these objects if there are any. */
function build(records: NodeRecord[], husks?: object[]): Node[] {
  const nodes: Node[] = [];
  for (const [at, record] of records.entries()) {
    const parent = nodes[record.parent] as Element | undefined;
    if (record.mode) {
      nodes.push(attachShadow(parent!, { mode: record.mode }));
      continue;
    }
    const Make = makerOf(record);
    const node = Object.setPrototypeOf(husks?.[at] ?? {}, Make.prototype as object) as Node;
    Reflect.apply(Make, node, [record.value, null, null]);
    if (parent) {
      const holder = parent.$_content ?? parent;
      if (holder.$_document.$_id !== 1) node.$_document = holder.$_document;
      appendNew(holder, node);
    }
    nodes.push(node);
  }
  for (const [at, node] of nodes.entries()) {
    if (isElement(node) && needsInitializing(node)) initialize(node);
    Object.assign(node, records[at]!.state);
  }
  return nodes;
}

type Heard = [string, Listener['callback'], boolean, boolean, boolean, boolean];

function adopt(link: Link, root: object): void {
  const [json, husks, listeners] = link.ask<[string, object[], Heard[][]]>(
    'describeNodes',
    root,
    true,
  );
  const records = JSON.parse(json) as NodeRecord[];
  const oldIds = husks.map((husk) => owners.get(husk)!.id);
  // A shadow root is made by its host, so its old stand-in cannot become it.
  for (const [at, husk] of husks.entries()) if (!records[at]!.mode) link.values.disown(husk);
  const nodes = build(records, husks);
  const newIds = nodes.map((node) => link.values.lend(node));
  link.ask('giveUpNodes', new Tuple(oldIds), new Tuple(newIds));
  for (const [at, node] of nodes.entries()) {
    for (const [type, callback, isHandler, capture, once, passive] of listeners[at]!) {
      if (isHandler) Reflect.set(node, `on${type}`, callback);
      else addListener(node, type, { callback, capture, once, passive, removed: false });
    }
  }
}

/** The link to the realm whose node this stands in for. */
export function linkOf(value: unknown): Link | undefined {
  return standsForNode.has(value as object) ? owners.get(value as object)?.link : undefined;
}

/** A text that two nodes share only if they are equal, from whichever realm has the node. */
export function outlineOf(root: Node): string {
  const link = owners.get(root)?.link;
  if (link) return link.ask<string>('outlineOf', root);
  checkNode(root);
  const outline: unknown[] = [];
  for (let node: Node | null = root; node; node = following(node, root)) {
    const element = isElement(node) ? node : null;
    const names = element ? attributeNames(element).sort() : [];
    const attributes = names.map((name) => [name, getAttribute(element!, name)]);
    const own = [node.nodeType, node.nodeName, node.nodeValue, node.$_kind.namespace];
    outline.push(own, attributes, node.$_rare?.identifiers, childrenOf(node).length);
  }
  return JSON.stringify(outline);
}

foreignNodes.isEqual = (node, value) => outlineOf(node) === outlineOf(value as Node);
foreignNodes.isOne = (value) => !!linkOf(value);
foreignNodes.adopt = (value) => {
  const link = linkOf(value);
  if (link) adopt(link, value as object);
  return !!link;
};
foreignNodes.copy = (value) => {
  const answer = linkOf(value)?.ask<[string]>('describeNodes', value, false);
  return answer && build(JSON.parse(answer[0]) as NodeRecord[])[0];
};
