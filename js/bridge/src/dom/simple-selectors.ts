// Matches names, attributes and positions, where css-select follows other rules than CSS does.
// https://html.spec.whatwg.org/multipage/semantics-other.html#case-sensitivity-of-selectors
import type { AttributeSelector, TagSelector } from 'css-what';
import { asciiLower, splitTokens } from '../base/webidl.ts';
import {
  attributeLocalName,
  attributeNames,
  attributeNamespace,
  getAttribute,
} from './attributes.ts';
import type { Element } from './element.ts';
import { SVG_NS } from './kinds.ts';
import type { Node } from './node.ts';
import type { Test } from './selectors.ts';
import { isElement } from './tree.ts';

/** The attributes of HTML whose values match in either case. */
const CASELESS = new Set(
  splitTokens(`accept accept-charset align alink axis bgcolor charset checked clear codetype color
    compact declare defer dir direction disabled enctype face frame hreflang http-equiv lang language
    link media method multiple nohref noresize noshade nowrap readonly rel rev rules scope scrolling
    selected shape target text type valign valuetype vlink`),
);

const OPERATORS: Record<string, (value: string, wanted: string) => boolean> = {
  exists: () => true,
  equals: (value, wanted) => value === wanted,
  element: (value, wanted) => value.includes(wanted) && splitTokens(value).includes(wanted),
  hyphen: (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  start: (value, wanted) => wanted !== '' && value.startsWith(wanted),
  end: (value, wanted) => wanted !== '' && value.endsWith(wanted),
  any: (value, wanted) => wanted !== '' && value.includes(wanted),
};

/** The only prefixes that the cascade's parser lets through are the empty one and `svg`. */
export function namespaceTest(prefix: string | null): Test {
  const namespace = prefix ? SVG_NS : null;
  return prefix === null || prefix === '*' ? () => true : (it) => it.$_kind.namespace === namespace;
}

export function typeTest({ name, namespace }: TagSelector): Test {
  const [lower, isInNamespace] = [asciiLower(name), namespaceTest(namespace)];
  return (element) => {
    const { tag, localName } = element.$_kind;
    return localName === (tag ? lower : name) && isInNamespace(element);
  };
}

export function attributeTest(selector: AttributeSelector): Test {
  const { name, namespace, action, value: wanted, ignoreCase } = selector;
  const [lowerName, lowerWanted, passes] = [
    asciiLower(name),
    asciiLower(wanted),
    OPERATORS[action]!,
  ];
  const isCaselessInHtml = ignoreCase === null && CASELESS.has(lowerName);
  const holds = (element: Element, stored: string) => {
    const value = getAttribute(element, stored);
    if (value === null) return false;
    const isCaseless = ignoreCase === true || (isCaselessInHtml && element.$_kind.tag);
    return isCaseless ? passes(asciiLower(value), lowerWanted) : passes(value, wanted);
  };
  const nameOn = (element: Element) => (element.$_kind.tag ? lowerName : name);
  if (!namespace)
    return (it) => holds(it, nameOn(it)) && attributeNamespace(it, nameOn(it)) === null;
  return (it) =>
    attributeNames(it).some(
      (each) => attributeLocalName(it, each) === nameOn(it) && holds(it, each),
    );
}

/** For `:nth-child` and its kin. The formula is `An+B` as CSSOM writes it. */
export function positionTest(name: string, formula: string, counts: Test = () => true): Test {
  const [, factor, added] = /^(?:([+-]?\d*)n)?([+-]?\d+)?$/.exec(formula)!;
  const step = factor === undefined ? 0 : Number(/\d/.test(factor) ? factor : `${factor}1`);
  const [offset, isOfType] = [Number(added ?? 0), name.endsWith('type')];
  const next = name.includes('last') ? (it: Node) => it.$_next : (it: Node) => it.$_previous;
  return (element) => {
    if (!counts(element)) return false;
    const { localName, namespace } = element.$_kind;
    let position = 1;
    for (let each = next(element); each; each = next(each)) {
      const isAlike = each.$_kind.localName === localName && each.$_kind.namespace === namespace;
      if (isElement(each) && (isOfType ? isAlike : counts(each))) position++;
      if (step <= 0 && position > offset) return false;
    }
    const steps = (position - offset) / step;
    return position === offset || (steps > 0 && Number.isInteger(steps));
  };
}
