// The inline formats: how each is read from an element, and which markup gives it.
import { getAttribute } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import { insert, remove } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { closest, elementsUpTo, styleOf } from '../content/nodes.ts';
import { create, inlineStyle } from '../content/structure.ts';

export interface Format {
  /** The value that text directly inside an element has. Empty stands for none. */
  read(element: Element, root: Node): string;
  /** The property by which a style gives it. */
  property?: string;
  /** For a format that is on or off: the two values, and the elements that turn it on. */
  on?: string;
  off?: string;
  tags?: string[];
  /** The attribute of `font`, or of `a`, that gives it. */
  attribute?: string;
}

export const FONT_SIZES = 'x-small small medium large x-large xx-large xxx-large'.split(' ');
const FONT_PIXELS = [10, 13, 16, 18, 24, 32, 48];
export const TRANSPARENT = 'rgba(0, 0, 0, 0)';

/** The nearest of the sizes 1 to 7. */
function legacySize(element: Element): string {
  // The keywords are smaller for the default fixed-width font.
  const scale = styleOf(element, 'font-family') === 'monospace' ? 16 / 13 : 1;
  const pixels = parseFloat(styleOf(element, 'font-size')) * scale;
  const index = FONT_PIXELS.findIndex(
    (size, at) => pixels < (size + (FONT_PIXELS[at + 1] ?? Infinity)) / 2,
  );
  return `${index + 1}`;
}

/** A format that is not inherited, yet shows on all that lies inside the element that has it. */
function propagated(property: string, on: string, tags: string[]): Format {
  const has = (each: Element) => styleOf(each, property).includes(on);
  const read = (element: Element, root: Node) =>
    elementsUpTo(element, root.$_parent!).some(has) ? on : '';
  return { property, on, tags, read };
}

const inherited = (property: string, attribute: string): Format => ({
  property,
  attribute,
  read: (element) => styleOf(element, property),
});

export const FORMATS = {
  bold: {
    property: 'font-weight',
    ...{ on: 'bold', off: 'normal', tags: ['b', 'strong'] },
    read: (element) => (+styleOf(element, 'font-weight') >= 600 ? 'bold' : 'normal'),
  },
  italic: {
    property: 'font-style',
    ...{ on: 'italic', off: 'normal', tags: ['i', 'em'] },
    read: (element) => (styleOf(element, 'font-style') === 'normal' ? 'normal' : 'italic'),
  },
  underline: propagated('text-decoration-line', 'underline', ['u']),
  strikethrough: propagated('text-decoration-line', 'line-through', ['strike', 's']),
  subscript: propagated('vertical-align', 'sub', ['sub']),
  superscript: propagated('vertical-align', 'super', ['sup']),
  fontname: inherited('font-family', 'face'),
  fontsize: { property: 'font-size', attribute: 'size', read: legacySize },
  forecolor: inherited('color', 'color'),
  hilitecolor: {
    property: 'background-color',
    read(element) {
      const colors = elementsUpTo(element, element.$_document).map((each) =>
        styleOf(each, 'background-color'),
      );
      return colors.find((color) => color !== TRANSPARENT) ?? TRANSPARENT;
    },
  },
  createlink: {
    attribute: 'href',
    read(element, root) {
      const link = closest(element, /^a$/, root);
      return (link && getAttribute(link, 'href')) ?? '';
    },
  },
} satisfies Record<string, Format>;

/** The computed form of a value, or empty if the property does not take it. */
export function computedForm(root: Node, property: string, value: string): string {
  const probe = create('span');
  inlineStyle(probe).setProperty(property, value);
  if (!inlineStyle(probe).getPropertyValue(property)) return '';
  // No observer hears of it, so an editor that watches its content sees nothing.
  insert(root, probe, null, true);
  const computed = styleOf(probe, property);
  remove(probe, true);
  return computed;
}
