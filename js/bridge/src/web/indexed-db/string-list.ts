// https://html.spec.whatwg.org/multipage/common-dom-interfaces.html#the-domstringlist-interface
import { checkInternal, INTERNAL } from './arguments.ts';

export class DOMStringList {
  readonly #items: string[];

  constructor(pass: symbol, items: string[]) {
    checkInternal(pass);
    this.#items = items;
    items.forEach((value, at) => Object.defineProperty(this, at, { value, enumerable: true }));
  }

  get length(): number {
    return this.#items.length;
  }

  item(index: number): string | null {
    return this.#items[index >>> 0] ?? null;
  }

  contains(text: string): boolean {
    return this.#items.includes(`${text}`);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.#items.values();
  }
}

export function sortedNames(named: readonly { name: string }[]): DOMStringList {
  return new DOMStringList(INTERNAL, named.map(({ name }) => name).sort());
}
