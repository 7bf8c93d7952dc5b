// Compiles any selector with css-select, over the bridge's own nodes.
import { compile, type Options } from 'css-select';
import { parse, type Selector, SelectorType } from 'css-what';
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { DOCUMENT } from './kinds.ts';
import { treeVersion } from './mutation.ts';
import type { Node } from './node.ts';
import { scope, type Test, type PseudoClass, statePseudoClasses } from './selectors.ts';
import { childrenOf, descendantText, elementBackFrom, isElement, isText } from './tree.ts';
import { asciiLower } from '../base/webidl.ts';

const isRoot: Test = (element) => element.$_parent?.$_kind.type === DOCUMENT;

const pseudoClasses = new Map<string, PseudoClass>(
  Object.entries<PseudoClass>({
    ...statePseudoClasses(),
    root: isRoot,
    scope: (element) => (isElement(scope) ? element === scope : isRoot(element)),
    empty: (element) => !childrenOf(element).some((n) => isElement(n) || (isText(n) && n.$_data)),
  }),
);

/** The pseudo-classes that css-select matches as the standard asks. It knows jQuery's too. */
const STRUCTURAL = /^(is|where|not|has|(first|last|only|nth|nth-last)-(child|of-type))$/;

let siblings = { parent: null as Node | null, version: -1, nodes: [] as Node[] };

function siblingsOf(node: Node): Node[] {
  const parent = node.$_parent;
  if (!parent) return [node];
  if (siblings.parent !== parent || siblings.version !== treeVersion) {
    siblings = { parent, version: treeVersion, nodes: childrenOf(parent) };
  }
  return siblings.nodes;
}

/** css-select lowers the names in a selector, so SVG's mixed-case ones are compared that way. */
function attributeValue(element: Element, name: string): string | undefined {
  const value = getAttribute(element, name);
  if (value !== null || element.$_kind.tag) return value ?? undefined;
  const attributes = element.$_attributes;
  const at = attributes.findIndex((each, index) => index % 2 === 0 && asciiLower(each) === name);
  return at < 0 ? undefined : attributes[at + 1];
}

const ADAPTER: Options<Node, Element>['adapter'] = {
  isTag: isElement,
  getAttributeValue: attributeValue,
  hasAttrib: (element, name) => attributeValue(element, name) !== undefined,
  getChildren: childrenOf,
  getName: ({ $_kind }) => $_kind.tag || asciiLower($_kind.localName),
  getParent: (node) => node.$_parent,
  getSiblings: siblingsOf,
  prevElementSibling: (node) => elementBackFrom(node.$_previous),
  getText: descendantText,
  removeSubsets: (nodes) => nodes,
};

const COMBINATORS = ['descendant', 'child', 'sibling', 'adjacent'];

/** Refuses what is not CSS, and swaps in our own pseudo-classes, which it adds to `own`. */
function prepare(list: Selector[][], own: Record<string, Test>): Selector[][] {
  const use = (test: Test): Selector => {
    const name = `own-${Object.keys(own).length}`;
    own[name] = test;
    return { type: SelectorType.Pseudo, name, data: null };
  };
  const convert = (part: Selector): Selector => {
    if (part.type === SelectorType.PseudoElement) return use(() => false);
    if (part.type === SelectorType.Parent) throw new Error('not a combinator');
    if (part.type === SelectorType.Attribute && part.action === 'not') throw new Error('not CSS');
    if ('namespace' in part && part.namespace === '*') return { ...part, namespace: null };
    if (part.type !== SelectorType.Pseudo) return part;
    const { name, data } = part;
    if ((name === 'is' || name === 'where') && Array.isArray(data)) {
      const known = data.flatMap((parts) => forgiving(parts, own));
      return known.length > 0 ? { ...part, data: known } : use(() => false);
    }
    if (STRUCTURAL.test(name)) {
      return Array.isArray(data) ? { ...part, data: prepare(data, own) } : part;
    }
    const test = pseudoClasses.get(name);
    if (!test) throw new Error('unknown pseudo-class');
    return use((element) => test(element, typeof data === 'string' ? data : ''));
  };
  return list.map((parts) => {
    if (COMBINATORS.includes(parts.at(-1)!.type)) throw new Error('dangling combinator');
    return parts.map(convert);
  });
}

/** In `:is()` and `:where()`, a selector that is not valid is left out. */
function forgiving(parts: Selector[], own: Record<string, Test>): Selector[][] {
  try {
    return prepare([parts], own);
  } catch {
    return [];
  }
}

/** An id or a class that starts with a digit, which css-what lets through. */
const BAD_IDENTIFIER = /(^|[^\\])[#.]-?\d/;

export function compileFull(selector: string): Test {
  try {
    const bare = selector.replace(/\\.|"(\\.|[^"])*"|'(\\.|[^'])*'/g, 'x');
    const list = parse(selector);
    if (list.length === 0 || BAD_IDENTIFIER.test(bare)) throw new Error('not CSS');
    const pseudos: Record<string, Test> = {};
    const prepared = prepare(list, pseudos);
    if (list.some((parts) => COMBINATORS.includes(parts[0]!.type))) throw new Error('relative');
    return compile<Node, Element>(prepared, { adapter: ADAPTER, pseudos, cacheResults: false });
  } catch {
    throw new DOMException(`'${selector}' is not a valid selector.`, 'SyntaxError');
  }
}
