// Compiles selectors for `matches` and `querySelector`, which work on detached nodes too.
import { compile, type Options } from 'css-select';
import { parse, type Selector, SelectorType } from 'css-what';
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { DOMException } from './exception.ts';
import { DOCUMENT } from './kinds.ts';
import { treeVersion } from './mutation.ts';
import type { Node } from './node.ts';
import { childrenOf, descendantText, elementBackFrom, isElement, isText } from './tree.ts';
import { asciiLower, splitTokens } from './webidl.ts';

type Test = (element: Element) => boolean;
type PseudoClass = (element: Element, argument: string) => boolean;

const MAX_CACHED = 512;

const cache = new Map<string, Test>();
const pseudoClasses = new Map<string, PseudoClass>();
/** The node that the running query was asked of, which `:scope` matches. */
let scope: Node | null = null;

/** Teaches selectors more pseudo-classes, by their names without the colon. */
export function definePseudoClasses(tests: Record<string, PseudoClass>): void {
  for (const name in tests) pseudoClasses.set(name, tests[name]!);
}

const isRoot: Test = (element) => element.$_parent?.$_kind.type === DOCUMENT;

definePseudoClasses({
  root: isRoot,
  scope: (element) => (isElement(scope) ? element === scope : isRoot(element)),
  empty: (element) => !childrenOf(element).some((n) => isElement(n) || (isText(n) && n.$_data)),
});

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

/** A lone tag, id, class or attribute, which is most of what apps ask for. */
function compileSimple(selector: string): Test | undefined {
  if (selector === '*') return () => true;
  const [, sign, name] = /^([#.]?)([a-zA-Z_][\w-]*)$/.exec(selector) ?? [];
  if (!name) return undefined;
  if (sign === '#') return (element) => getAttribute(element, 'id') === name;
  if (sign === '.') return (element) => hasClass(element, name);
  const lower = asciiLower(name);
  return ({ $_kind }) => $_kind.tag === lower || $_kind.localName === name;
}

export function hasClass(element: Element, name: string): boolean {
  const value = getAttribute(element, 'class');
  return value === name || (!!value?.includes(name) && splitTokens(value).includes(name));
}

/** An id or a class that starts with a digit, which css-what lets through. */
const BAD_IDENTIFIER = /(^|[^\\])[#.]-?\d/;

function compileFull(selector: string): Test {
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

/** The test for a selector. Use it before compiling another, which may change `:scope`. */
export function compileSelector(selector: string, scopeNode: Node): Test {
  scope = scopeNode;
  let test = cache.get(selector);
  if (!test) {
    test = compileSimple(`${selector}`) ?? compileFull(`${selector}`);
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(selector, test);
  }
  return test;
}
