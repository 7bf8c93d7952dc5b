// `getComputedStyle`.
import { foreignNodes } from '../../dom/hooks.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { idOf } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { isElement } from '../../dom/tree.ts';
import { Css } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { CSSStyleDeclaration } from './declaration.ts';

/** The resolved value of a property; empty for an element that is not in the page. */
export function computedValue(element: Element, name: string, pseudo?: string | null): string {
  const node = idOf(element);
  if (node) return query(Css.computed, node, pseudo ?? null, name);
  const frame = element.$_document.$_frame;
  return (frame?.measure(Css.computed, element, [pseudo ?? null, name]) as string | null) ?? '';
}

function refuse(): never {
  throw new DOMException('Computed styles are read-only.', 'NoModificationAllowedError');
}

class ComputedStyle extends CSSStyleDeclaration {
  readonly #element: Element;
  readonly #pseudo: string | null;
  #listed?: string[];

  constructor(element: Element, pseudo: string | null) {
    super();
    this.#element = element;
    this.#pseudo = pseudo;
  }

  get cssText(): string {
    return '';
  }

  set cssText(_text: string) {
    refuse();
  }

  $_names(): string[] {
    const node = idOf(this.#element);
    // `*` makes a selector, but names no one pseudo-element.
    if (this.#pseudo?.endsWith('(*)')) return [];
    return node ? (this.#listed ??= query(Css.computedNames, node, this.#pseudo)) : [];
  }

  getPropertyValue(name: string): string {
    return computedValue(this.#element, `${name}`, this.#pseudo);
  }

  getPropertyPriority(): string {
    return '';
  }

  setProperty(): void {
    refuse();
  }
}

export function getComputedStyle(element: Node, pseudo?: string | null): CSSStyleDeclaration {
  const other = foreignNodes.windowOf?.(element);
  if (other) return other.getComputedStyle!(element, pseudo);
  if (!isElement(element)) throw new TypeError('getComputedStyle takes an Element.');
  return new ComputedStyle(element, pseudo ? `${pseudo}` : null);
}
