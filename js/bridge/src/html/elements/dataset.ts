// `dataset`: an element's `data-` attributes under camel-case names.
import { attributeNames, getAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { checkAttributeName } from '../../dom/names.ts';
import { rareOf } from '../../dom/node.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    dataset?: DOMStringMap;
  }
}

export class DOMStringMap {}

const toAttribute = (key: string) => `data-${key.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;
const toKey = (name: string) => name.slice(5).replace(/-[a-z]/g, (pair) => pair[1]!.toUpperCase());

export function datasetOf(element: Element): DOMStringMap {
  const read = (key: string | symbol) =>
    typeof key === 'string' && !/-[a-z]/.test(key) ? getAttribute(element, toAttribute(key)) : null;
  return (rareOf(element).dataset ??= new Proxy(new DOMStringMap(), {
    get: (base, key) => read(key) ?? Reflect.get(base, key),
    has: (base, key) => read(key) !== null || key in base,
    set(base, key, value) {
      if (typeof key !== 'string') return Reflect.set(base, key, value);
      if (/-[a-z]/.test(key))
        throw new DOMException(`'${key}' is not a valid name.`, 'SyntaxError');
      setAttribute(element, checkAttributeName(toAttribute(key)), `${value}`);
      return true;
    },
    deleteProperty(_base, key) {
      if (read(key) !== null) setAttribute(element, toAttribute(key as string), null);
      return true;
    },
    ownKeys: () =>
      attributeNames(element)
        .filter((name) => /^data-[^A-Z]*$/.test(name))
        .map(toKey),
    getOwnPropertyDescriptor(_base, key) {
      const value = read(key);
      return value === null
        ? undefined
        : { value, writable: true, enumerable: true, configurable: true };
    },
  }));
}
