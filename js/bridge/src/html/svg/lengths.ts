// SVG's lengths, angles and numbers: https://svgwg.org/svg2-draft/types.html#InterfaceSVGLength
import { DOMException } from '../../base/exception.ts';
import { constants } from '../../base/webidl.ts';
import { codes, List, NUMBER, type Source, textOfValue, toFloat, Value } from './lists.ts';

/** The units of a kind of value, in the order of their codes from 1. A relative one has no size. */
type Units = Record<string, number | null>;

const PIXELS: Units = {
  '': 1,
  '%': null,
  em: null,
  ex: null,
  px: 1,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  in: 96,
  pt: 96 / 72,
  pc: 16,
};
const DEGREES: Units = { '': 1, deg: 1, rad: 180 / Math.PI, grad: 0.9 };
const DIMENSION = new RegExp(`^\\s*(${NUMBER.source})([a-z%]*)\\s*$`, 'i');

/** Gives the size of a unit that depends on the element. */
export type Scale = (unit: string) => number;

const unitIn = (text: string) => DIMENSION.exec(text)?.[2]!.toLowerCase();
const isIn = (units: Units, text: string) => Object.hasOwn(units, unitIn(text) ?? 'none');

export const isLength = (text: string): boolean => isIn(PIXELS, text);
export const isAngle = (text: string): boolean => isIn(DEGREES, text);

abstract class Dimension extends Value {
  abstract readonly $_units: Units;

  constructor(
    source: Source,
    readonly $_scale?: Scale,
  ) {
    super(source);
  }

  get unitType(): number {
    return Object.keys(this.$_units).indexOf(this.$_unit) + 1;
  }

  get value(): number {
    return Math.fround(this.valueInSpecifiedUnits * this.$_sizeOf(this.$_unit));
  }

  set value(value: number) {
    this.$_source.write(`${toFloat(value)}`);
  }

  get valueInSpecifiedUnits(): number {
    return Math.fround(parseFloat(this.valueAsString));
  }

  set valueInSpecifiedUnits(value: number) {
    this.$_source.write(toFloat(value) + this.$_unit);
  }

  get valueAsString(): string {
    return this.$_source.read();
  }

  set valueAsString(text: string) {
    if (!isIn(this.$_units, text)) throw new DOMException(`'${text}' is invalid.`, 'SyntaxError');
    this.$_source.write(`${text}`);
  }

  newValueSpecifiedUnits(code: number, value: number): void {
    this.$_source.write(toFloat(value) + this.$_unitOf(code));
  }

  convertToSpecifiedUnits(code: number): void {
    this.newValueSpecifiedUnits(code, this.value / this.$_sizeOf(this.$_unitOf(code)));
  }

  get $_unit(): string {
    return unitIn(this.valueAsString) ?? '';
  }

  $_unitOf(code: number): string {
    const unit = Object.keys(this.$_units)[code - 1];
    if (unit === undefined) throw new DOMException(`${code} is no unit.`, 'NotSupportedError');
    return unit;
  }

  $_sizeOf(unit: string): number {
    const size = this.$_units[unit] ?? this.$_scale?.(unit);
    if (size !== undefined) return size;
    throw new DOMException('A relative length needs an element.', 'NotSupportedError');
  }
}

export class SVGLength extends Dimension {
  readonly $_units = PIXELS;
}

export class SVGAngle extends Dimension {
  readonly $_units = DEGREES;
}

constants(
  SVGLength,
  codes('SVG_LENGTHTYPE_', 'number percentage ems exs px cm mm in pt pc'.split(' ')),
);
constants(SVGAngle, codes('SVG_ANGLETYPE_', ['unspecified', 'deg', 'rad', 'grad']));

export class SVGNumber extends Value {
  get value(): number {
    return Math.fround(Number(this.$_source.read()));
  }

  set value(value: number) {
    this.$_source.write(`${toFloat(value)}`);
  }
}

export class SVGLengthList extends List<SVGLength> {
  constructor(source: Source, scale: Scale) {
    super(source, {
      split: (text) => text.split(/[\s,]+/).filter(isLength),
      make: (each) => new SVGLength(each, scale),
      textOf: (item) => textOfValue(item, SVGLength),
    });
  }
}

export class SVGNumberList extends List<SVGNumber> {
  constructor(source: Source) {
    super(source, {
      split: (text) => text.match(NUMBER) ?? [],
      make: (each) => new SVGNumber(each),
      textOf: (item) => textOfValue(item, SVGNumber),
    });
  }
}
