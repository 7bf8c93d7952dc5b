// The attributes of SVG elements as properties. SMIL runs in the engine, so `animVal` is a
// read-only view of the same text. https://svgwg.org/svg2-draft/types.html#DOMInterfacesForReflectingSVGAttributes
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import type { SVGElement } from '../../dom/html-element.ts';
import { accessor, constants, named } from '../../base/webidl.ts';
import { computedValue } from '../../view/css/computed.ts';
import { DOMRect } from '../../view/geometry/dom-rect.ts';
import {
  isAngle,
  isLength,
  type Scale,
  SVGAngle,
  SVGLength,
  SVGLengthList,
  SVGNumberList,
} from './lengths.ts';
import { codes, liveView, numbersIn, refuseChange, type Source, toFloat } from './lists.ts';
import { SVGPointList, SVGTransformList } from './transforms.ts';

/** How one kind of attribute is shown. With `write`, the value is plain, and is read anew each time. */
interface Form {
  read(source: Source, element: Element, name: string): unknown;
  write?(value: unknown): string;
  /** Whether some text is a value. Otherwise the attribute has its initial one. */
  accepts?(text: string): boolean;
}

class Animated {
  declare $_base?: unknown;
  declare $_shown?: unknown;

  constructor(
    readonly $_form: Form,
    readonly $_source: Source,
    readonly $_read: (source: Source) => unknown,
  ) {}

  get baseVal(): unknown {
    if (this.$_form.write) return this.$_read(this.$_source);
    return (this.$_base ??= this.$_read(this.$_source));
  }

  set baseVal(value: unknown) {
    if (this.$_form.write) this.$_source.write(this.$_form.write(value));
  }

  get animVal(): unknown {
    if (this.$_form.write) return this.baseVal;
    return (this.$_shown ??= this.$_read({ ...this.$_source, write: refuseChange }));
  }
}

/** The size that percentages inside an `svg` are of. */
function viewportSize(svg: Element): [number, number] {
  const [, , width, height] = numbersIn(getAttribute(svg, 'viewBox') ?? '');
  if (width && height) return [width, height];
  const side = (name: string) =>
    (svg as SVGElement).ownerSVGElement
      ? (Reflect.get(svg, name) as { baseVal: SVGLength }).baseVal.value
      : parseFloat(computedValue(svg, name)) || 0;
  return [side('width'), side('height')];
}

function scaleOf(element: Element, name: string): Scale {
  return (unit) => {
    const em = () => parseFloat(computedValue(element, 'font-size')) || 16;
    if (unit !== '%') return unit === 'em' ? em() : em() / 2;
    const svg = (element as SVGElement).ownerSVGElement;
    if (!svg) {
      // The outermost `svg` has a box, whose size layout has found.
      const share = parseFloat(getAttribute(element, name) ?? '') || 100;
      return (parseFloat(computedValue(element, name)) || 0) / share;
    }
    const [width, height] = viewportSize(svg);
    if (/x\d?$|width$/i.test(name)) return width / 100;
    return (/y\d?$|height$/i.test(name) ? height : Math.hypot(width, height) / Math.SQRT2) / 100;
  };
}

function enumeration(words: string): Form {
  const list = words.split(' ');
  return {
    accepts: (text) => list.includes(text),
    read: (source) => list.indexOf(source.read()) + 1,
    write(code) {
      const word = list[Number(code) - 1];
      if (!word) throw new TypeError(`${code} is not a value of this attribute.`);
      return word;
    },
  };
}

const ALIGNMENTS = ['Min', 'Mid', 'Max'].flatMap((y) =>
  ['Min', 'Mid', 'Max'].map((x) => `x${x}Y${y}`),
);
const ALIGN = enumeration(`none ${ALIGNMENTS.join(' ')}`);
const FIT = enumeration('meet slice');

class SVGPreserveAspectRatio {
  constructor(readonly $_source: Source) {}

  get align(): number {
    return ['none', ...ALIGNMENTS].indexOf(this.$_source.read().trim().split(/\s+/)[0]!) + 1;
  }

  set align(code: number) {
    this.$_source.write(`${ALIGN.write!(code)} ${FIT.write!(this.meetOrSlice)}`);
  }

  get meetOrSlice(): number {
    return this.$_source.read().includes('slice') ? 2 : 1;
  }

  set meetOrSlice(code: number) {
    this.$_source.write(`${ALIGN.write!(this.align)} ${FIT.write!(code)}`);
  }
}

constants(SVGPreserveAspectRatio, {
  ...codes('SVG_PRESERVEASPECTRATIO_', ['none', ...ALIGNMENTS]),
  ...codes('SVG_MEETORSLICE_', ['meet', 'slice']),
});

const rectOf = (text: string) => new DOMRect(...numbersIn(text));
const writeRect = ({ x, y, width, height }: DOMRect) => [x, y, width, height].join(' ');

/** Each form, with the end of the name of its class. */
const FORMS = {
  length: ['Length', { accepts: isLength, read: (it, ...at) => new SVGLength(it, scaleOf(...at)) }],
  angle: ['Angle', { accepts: isAngle, read: (it) => new SVGAngle(it) }],
  lengths: ['LengthList', { read: (it, ...at) => new SVGLengthList(it, scaleOf(...at)) }],
  number: [
    'Number',
    {
      read: (it) => Math.fround((parseFloat(it.read()) || 0) / (it.read().includes('%') ? 100 : 1)),
      write: (value) => `${toFloat(value)}`,
    },
  ],
  numbers: ['NumberList', { read: (it) => new SVGNumberList(it) }],
  string: ['String', { read: (it) => it.read(), write: (value) => `${value}` }],
  transform: ['TransformList', { read: (it) => new SVGTransformList(it) }],
  rect: ['Rect', { read: (it) => liveView(() => it, rectOf, writeRect) }],
  aspect: ['PreserveAspectRatio', { read: (it) => new SVGPreserveAspectRatio(it) }],
  points: ['', { read: (it) => new SVGPointList(it) }],
  units: ['Enumeration', enumeration('userSpaceOnUse objectBoundingBox')],
  markerUnits: ['Enumeration', enumeration('userSpaceOnUse strokeWidth')],
  lengthAdjust: ['Enumeration', enumeration('spacing spacingAndGlyphs')],
  spread: ['Enumeration', enumeration('pad reflect repeat')],
} satisfies Record<string, [string, Form]>;

/** Names with spaces between them, each with `=initial` where that is not zero or empty. */
export type Reflection = Partial<Record<keyof typeof FORMS | 'pair', string>>;

export const CLASSES: Record<string, object> = { SVGPreserveAspectRatio };

function animatedClass(kind: string): typeof Animated {
  const name = `SVGAnimated${kind}`;
  return (CLASSES[name] ??= named(name, class extends Animated {})) as typeof Animated;
}

for (const [kind] of Object.values(FORMS)) if (kind) animatedClass(kind);

/** An element gives the same object each time. */
const made = new WeakMap<Element, Record<string, Animated>>();

function madeFor(element: Element): Record<string, Animated> {
  if (!made.has(element)) made.set(element, {});
  return made.get(element)!;
}

const RENAMED: Record<string, string> = { orientAngle: 'orient', in1: 'in' };

function animatedOf(element: Element, key: keyof typeof FORMS, name: string, initial: string) {
  const [kind, form]: [string, Form] = FORMS[key];
  const attribute = RENAMED[name] ?? name;
  const source: Source = {
    read() {
      const text = getAttribute(element, attribute) ?? getAttribute(element, `xlink:${name}`);
      return text !== null && (form.accepts?.(text) ?? true) ? text : initial;
    },
    write: (text) => element.setAttribute(attribute, text),
  };
  const Class = kind ? animatedClass(kind) : Animated;
  return (madeFor(element)[name] ??= new Class(form, source, (it) => form.read(it, element, name)));
}

/** Shows an attribute of one or two numbers as a property for each axis, such as `radiusX`. */
function reflectPair(prototype: Element, entry: string): void {
  const [name = '', initial = '0'] = entry.split('=');
  ['X', 'Y'].forEach((suffix, axis) =>
    accessor(prototype, name + suffix, function () {
      const both = () => {
        const [x = 0, y = x] = numbersIn(getAttribute(this, name) ?? initial);
        return [`${x}`, `${y}`];
      };
      const write = (text: string) => this.setAttribute(name, both().with(axis, text).join(' '));
      const [source, form] = [{ read: () => both()[axis]!, write }, FORMS.number[1]];
      return (madeFor(this)[name + suffix] ??= new (animatedClass('Number'))(
        form,
        source,
        form.read,
      ));
    }),
  );
}

export function reflectSvg(prototype: Element, { pair, ...reflection }: Reflection): void {
  if (pair) reflectPair(prototype, pair);
  for (const [key, names] of Object.entries(reflection) as [keyof typeof FORMS, string][]) {
    for (const entry of names.split(' ')) {
      const [name = '', initial = key === 'length' || key === 'angle' ? '0' : ''] =
        entry.split('=');
      const of = (element: Element) => animatedOf(element, key, name, initial);
      accessor(prototype, name, function () {
        return key === 'points' ? of(this).baseVal : of(this);
      });
      if (key !== 'points') continue;
      accessor(prototype, 'animatedPoints', function () {
        return of(this).animVal;
      });
    }
  }
}
