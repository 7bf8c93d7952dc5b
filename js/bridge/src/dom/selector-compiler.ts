// Compiles any selector with css-select, which does the combinators, over the bridge's own nodes.
import { compile, type Options } from 'css-select';
import { isTraversal, parse, type Selector, SelectorType, stringify } from 'css-what';
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { DOCUMENT } from './kinds.ts';
import { treeVersion } from './mutation.ts';
import type { Node } from './node.ts';
import { scope, type Test, type PseudoClass, statePseudoClasses } from './selectors.ts';
import {
  childrenOf,
  descendantText,
  elementBackFrom,
  findFirst,
  isElement,
  isText,
} from './tree.ts';
import { Css } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { attributeTest, namespaceTest, positionTest, typeTest } from './simple-selectors.ts';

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
const STRUCTURAL = /^(first|last|only)-(child|of-type)$/;

let siblings = { parent: null as Node | null, version: -1, nodes: [] as Node[] };

function siblingsOf(node: Node): Node[] {
  const parent = node.$_parent;
  if (!parent) return [node];
  if (siblings.parent !== parent || siblings.version !== treeVersion) {
    siblings = { parent, version: treeVersion, nodes: childrenOf(parent) };
  }
  return siblings.nodes;
}

const ADAPTER: Options<Node, Element>['adapter'] = {
  isTag: isElement,
  getAttributeValue: (element, name) => getAttribute(element, name) ?? undefined,
  hasAttrib: (element, name) => getAttribute(element, name) !== null,
  getChildren: childrenOf,
  getName: ({ $_kind }) => `${$_kind.localName} ${$_kind.namespace}`,
  getParent: (node) => node.$_parent,
  getSiblings: siblingsOf,
  prevElementSibling: (node) => elementBackFrom(node.$_previous),
  getText: descendantText,
  removeSubsets: (nodes) => nodes,
};

/** Swaps in our own tests for simple selectors, and adds them to `own` as pseudo-classes. */
function prepare(list: Selector[][], own: Record<string, Test>): Selector[][] {
  const use = (test: Test): Selector => {
    const name = `own-${Object.keys(own).length}`;
    own[name] = test;
    return { type: SelectorType.Pseudo, name, data: null };
  };
  const convert = (part: Selector): Selector => {
    if (part.type === SelectorType.PseudoElement) return use(() => false);
    if (part.type === SelectorType.Tag) return use(typeTest(part));
    if (part.type === SelectorType.Universal) return use(namespaceTest(part.namespace));
    if (part.type === SelectorType.Attribute) return use(attributeTest(part));
    if (part.type !== SelectorType.Pseudo) return part;
    const { name, data } = part;
    if (Array.isArray(data) && name === 'has') {
      const tests = data.map(relativeTest);
      return use((element) => tests.some((test) => test(element)));
    }
    if (Array.isArray(data) && /^(is|where|not)$/.test(name)) {
      const valid = name === 'is' || name === 'where' ? data.filter(isValid) : data;
      return valid.length > 0 ? { ...part, data: prepare(valid, own) } : use(() => false);
    }
    const argument = typeof data === 'string' ? data : '';
    if (name.startsWith('nth-')) {
      const [formula, filter] = argument.split(/ of (.*)/s);
      return use(positionTest(name, formula!, filter ? compileWritten(filter) : undefined));
    }
    if (STRUCTURAL.test(name)) return part;
    // The rest of what the cascade knows are states that no element is in, such as a scrollbar's.
    const test = pseudoClasses.get(name);
    return use((element) => !!test?.(element, argument));
  };
  return list.map((parts) => parts.map(convert));
}

const goesDown = ({ type }: Selector) =>
  type === SelectorType.Descendant || type === SelectorType.Child;

/** One argument of `:has()`. css-select would let its first compound match the subject itself. */
function relativeTest(given: Selector[]): Test {
  let subject: Element | undefined;
  const own: Record<string, Test> = { subject: (element) => element === subject };
  const parts: Selector[] = isTraversal(given[0]!)
    ? given
    : [{ type: SelectorType.Descendant }, ...given];
  const anchor: Selector = { type: SelectorType.Pseudo, name: 'subject', data: null };
  const test = compileList([[anchor, ...prepare([parts], own)[0]!]], own);
  const isDeep = parts[0]!.type === SelectorType.Descendant || parts.slice(1).some(goesDown);
  return (element) => {
    subject = element;
    let each = goesDown(parts[0]!) ? element.$_first : element.$_next;
    while (each && !(isElement(each) && (test(each) || (isDeep && findFirst(each, test)))))
      each = each.$_next;
    subject = undefined;
    return !!each;
  };
}

function compileList(list: Selector[][], pseudos: Record<string, Test>): Test {
  return compile<Node, Element>(list, { adapter: ADAPTER, pseudos, cacheResults: false });
}

/** In `:is()` and `:where()`, a selector that is not valid is left out. */
function isValid(parts: Selector[]): boolean {
  return call(Css.serializeSelector, stringify([parts]), false, '') !== null;
}

/** What css-what cannot read, and the strings and escapes in which that means nothing. */
const UNREAD = /\\.|"(?:\\.|[^"])*"|&|:(?:is|where)\(\)/g;

function respell(found: string): string {
  return found === '&' ? ':scope' : found[0] === ':' ? ':not(*)' : found;
}

function compileWritten(selector: string): Test {
  const pseudos: Record<string, Test> = {};
  return compileList(prepare(parse(selector.replace(UNREAD, respell)), pseudos), pseudos);
}

/** The cascade's parser decides what is valid, and writes it in the one form that css-what is given. */
export function compileFull(selector: string): Test {
  const written = call(Css.serializeSelector, selector, false, '');
  const invalid = () => new DOMException(`'${selector}' is not a valid selector.`, 'SyntaxError');
  if (written === null) throw invalid();
  try {
    return compileWritten(written);
  } catch {
    throw invalid();
  }
}
