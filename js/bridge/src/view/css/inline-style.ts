// `element.style`, which is a view of the `style` attribute.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { TextDeclaration } from './declaration.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    style?: InlineStyle;
  }
}

class InlineStyle extends TextDeclaration {
  declare $_element: Element;

  constructor(element: Element) {
    super();
    this.$_element = element;
  }

  get $_text(): string {
    return getAttribute(this.$_element, 'style') ?? '';
  }

  set $_text(text: string) {
    setAttribute(this.$_element, 'style', text);
  }
}
// Keeps the constructor's assignment from reaching the proxy at the end of the chain.
Object.defineProperty(InlineStyle.prototype, '$_element', { writable: true });

export function inlineStyle(element: Element): TextDeclaration {
  return ((element.$_rare ??= {}).style ??= new InlineStyle(element));
}
