// Properties that point at an element, by an id in an attribute or directly.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { elementById } from '../../dom/ids.ts';
import { rareOf } from '../../dom/node.ts';
import { rootOf } from '../../dom/tree.ts';
import { accessor, type Interface } from '../../base/webidl.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    pointsAt?: Record<string, Element | null>;
  }
}

export function elementAttribute(element: Element, name: string): Element | null {
  const id = getAttribute(element, name);
  if (id === '') return element.$_rare?.pointsAt?.[name] ?? null;
  return id === null ? null : elementById(rootOf(element), id);
}

export function reflectElement(type: Interface<Element>, property: string, name: string): void {
  accessor(
    type.prototype,
    property,
    function () {
      return elementAttribute(this, name);
    },
    function (target: Element | null) {
      (rareOf(this).pointsAt ??= {})[name] = target;
      setAttribute(this, name, target ? '' : null);
    },
  );
}
