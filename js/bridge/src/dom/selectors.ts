// Compiles selectors for `matches` and `querySelector`, which work on detached nodes too.
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { selectorsPart } from './lazy-parts.ts';
import type { Node } from './node.ts';
import { asciiLower, splitTokens } from '../base/webidl.ts';

export type Test = (element: Element) => boolean;
export type PseudoClass = (element: Element, argument: string) => boolean;

const MAX_CACHED = 512;

const cache = new Map<string, Test>();
/** The node that the running query was asked of, which `:scope` matches. */
export let scope: Node | null = null;

/** The pseudo-classes of state, such as `:checked`, whose meanings HTML gives. */
export let statePseudoClasses = (): Record<string, PseudoClass> => ({});

export function defineStatePseudoClasses(load: typeof statePseudoClasses): void {
  statePseudoClasses = load;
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

/** The test for a selector. Use it before compiling another, which may change `:scope`. */
export function compileSelector(selector: string, scopeNode: Node): Test {
  scope = scopeNode;
  let test = cache.get(selector);
  if (!test) {
    test = compileSimple(`${selector}`) ?? selectorsPart().compileFull(`${selector}`);
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(selector, test);
  }
  return test;
}

/** A selector may be `undefined`, which names a tag, but it cannot be left out. */
export function onlySelector(given: [selector: string]): string {
  if (given.length < 1) throw new TypeError('A selector is needed.');
  return given[0];
}
