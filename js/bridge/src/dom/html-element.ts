// The bases of HTML, SVG and MathML elements. Other folders mix their own members into them.
import { getAttribute, setAttribute } from './attributes.ts';
import { Element } from './element.ts';
import { accessor } from '../base/webidl.ts';
import { customPart } from './lazy-parts.ts';
import { reflect } from './reflect.ts';

/** The nearest value of an attribute that children inherit, if it is one of the two given. */
function inheritedSwitch(start: Element, name: string, on: string, off: string): boolean {
  for (let element: Element | null = start; element; element = element.parentElement) {
    const value = getAttribute(element, name)?.toLowerCase();
    if (value === on || value === '') return true;
    if (value === off) return false;
  }
  return true;
}

export class HTMLElement extends Element {
  declare title: string;
  declare dir: string;
  declare inert: boolean;

  // @ts-expect-error A custom element exists before its constructor runs, so `super()` must not make one.
  constructor() {
    return customPart().construct(new.target) as HTMLElement;
  }

  get hidden(): boolean | string {
    const value = getAttribute(this, 'hidden');
    return value?.toLowerCase() === 'until-found' ? 'until-found' : value !== null;
  }

  set hidden(value: boolean | string) {
    const untilFound = typeof value === 'string' && value.toLowerCase() === 'until-found';
    setAttribute(this, 'hidden', untilFound ? 'until-found' : value ? '' : null);
  }

  get draggable(): boolean {
    const value = getAttribute(this, 'draggable')?.toLowerCase();
    if (value === 'true' || value === 'false') return value === 'true';
    const { tag } = this.$_kind;
    return tag === 'img' || (tag === 'a' && getAttribute(this, 'href') !== null);
  }

  set draggable(value: boolean) {
    setAttribute(this, 'draggable', `${!!value}`);
  }

  get translate(): boolean {
    return inheritedSwitch(this, 'translate', 'yes', 'no');
  }

  set translate(value: boolean) {
    setAttribute(this, 'translate', value ? 'yes' : 'no');
  }

  get spellcheck(): boolean {
    return inheritedSwitch(this, 'spellcheck', 'true', 'false');
  }

  set spellcheck(value: boolean) {
    setAttribute(this, 'spellcheck', `${!!value}`);
  }
}

reflect(HTMLElement, {
  strings: 'title lang accessKey autocapitalize',
  booleans: 'inert',
  keywords: {
    dir: { values: 'ltr rtl auto' },
    inputMode: { values: 'none text tel url email numeric decimal search' },
    enterKeyHint: { values: 'enter done go next previous search send' },
  },
});

export class HTMLUnknownElement extends HTMLElement {}

export class SVGElement extends Element {
  get ownerSVGElement(): Element | null {
    let parent = this.parentElement;
    if (this.localName === 'svg' && parent?.localName === 'foreignObject') return null;
    while (parent instanceof SVGElement && parent.localName !== 'svg') {
      parent = parent.parentElement;
    }
    return parent instanceof SVGElement ? parent : null;
  }

  get viewportElement(): Element | null {
    return this.ownerSVGElement;
  }
}

// An SVG element's class is an animated string, which is how libraries tell the two kinds apart.
accessor(SVGElement.prototype, 'className', function () {
  const read = () => getAttribute(this, 'class') ?? '';
  const animated = {};
  accessor(animated, 'baseVal', read, (value: string) => setAttribute(this, 'class', `${value}`));
  accessor(animated, 'animVal', read);
  return animated;
});

export class MathMLElement extends Element {}
