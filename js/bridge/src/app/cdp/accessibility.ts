// The Accessibility domain, from the tree that `rvst a11y` prints.
import type { Protocol } from 'devtools-protocol';
import { document } from '../../dom/document.ts';
import { nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows } from '../../dom/tree.ts';
import { flush } from '../../host/op-buffer.ts';
import { Inspect } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { titleOf } from '../../html/elements/title.ts';
import { gatherValues } from '../driver/element-info.ts';
import { idFor, nodeNamed, nodeWithId } from './dom-tree.ts';
import { frameId } from './frame.ts';
import { disable, type Domain, enable, fail } from './session.ts';

type AXNode = Protocol.Accessibility.AXNode;
type AXValue = Protocol.Accessibility.AXValue;

interface Entry extends Record<string, unknown> {
  id: number;
  role: string;
  name: string | null;
  value: string | null;
  children: number[];
}

const ROOT = 'root';

function propertyOf([name, value]: [string, unknown]): Protocol.Accessibility.AXProperty {
  const isTristate = name === 'checked' || name === 'pressed';
  const types = { boolean: 'boolean', number: 'integer' } as Record<string, AXValue['type']>;
  return {
    name: name as Protocol.Accessibility.AXPropertyName,
    value: isTristate
      ? { type: 'tristate', value: `${value}` }
      : { type: types[typeof value] ?? 'token', value },
  };
}

function nodeOf({ id, role, name, value, children, ...states }: Entry, node: Node): AXNode {
  return {
    nodeId: id ? `${id}` : ROOT,
    ignored: false,
    role: { type: 'role', value: role === 'text' ? 'StaticText' : role },
    name: { type: 'computedString', value: name ?? '' },
    value: value === null ? undefined : { type: 'string', value },
    properties: Object.entries(states)
      .filter(([key, state]) => state || !key.startsWith('focus'))
      .map(propertyOf),
    childIds: children.map(String),
    backendDOMNodeId: idFor(node),
  };
}

/** Every node, with the root first. */
function wholeTree(): AXNode[] {
  flush();
  const ask = (cmd: string) => call(Inspect.ask, { cmd }, gatherValues());
  const { nodes: entries } = ask('accessibility_tree') as { nodes: Entry[] };
  const engineIds = new Map((ask('node_ids') as { ids: [number, number][] }).ids);
  const parents = new Map(entries.flatMap(({ id, children }) => children.map((it) => [it, id])));
  const children = entries.flatMap(({ id }) => (parents.has(id) ? [] : id));
  const root = { id: 0, role: 'RootWebArea', name: titleOf(document), value: null, children };
  const described = entries.map((entry) => ({
    ...nodeOf(entry, nodeById(engineIds.get(entry.id) ?? 0) ?? document),
    parentId: `${parents.get(entry.id) ?? ROOT}`,
  }));
  return [{ ...nodeOf({ ...root, focusable: true }, document), frameId }, ...described];
}

const domNodeOf = (node: AXNode) => nodeWithId(node.backendDOMNodeId!);

function withAncestors(node: Node): AXNode[] {
  const tree = wholeTree();
  return tree.filter((each) => containsAcrossShadows(domNodeOf(each), node)).reverse();
}

export const ACCESSIBILITY: Domain = {
  'Accessibility.enable': (_, session) => void enable(session, 'Accessibility'),
  'Accessibility.disable': disable('Accessibility'),
  'Accessibility.getFullAXTree': () => ({ nodes: wholeTree() }),
  'Accessibility.getRootAXNode': () => ({ node: wholeTree()[0]! }),
  'Accessibility.getChildAXNodes': ({ id }) => ({
    nodes: wholeTree().filter((node) => node.parentId === id),
  }),
  'Accessibility.getAXNodeAndAncestors': (params, session) => ({
    nodes: withAncestors(nodeNamed(session, params)),
  }),
  'Accessibility.queryAXTree'({ accessibleName, role, ...params }, session) {
    const root = nodeNamed(session, params);
    if (!root.isConnected) fail('Node is detached from document');
    const matches = (node: AXNode) =>
      (role === undefined || node.role!.value === role) &&
      (accessibleName === undefined || node.name!.value === accessibleName) &&
      containsAcrossShadows(root, domNodeOf(node));
    return { nodes: wholeTree().filter(matches) };
  },
};
