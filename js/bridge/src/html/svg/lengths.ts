// SVG's lengths and numbers: https://svgwg.org/svg2-draft/types.html#InterfaceSVGLength
import { DOMException } from '../../base/exception.ts';
import { constants } from '../../base/webidl.ts';
import { List, NUMBER, type Source, textOfValue, toFloat, Value } from './lists.ts';

/** By their codes, from 1. */
const UNITS = ['', '%', 'em', 'ex', 'px', 'cm', 'mm', 'in', 'pt', 'pc'];
const NAMES = 'UNKNOWN NUMBER PERCENTAGE EMS EXS PX CM MM IN PT PC'.split(' ');
const PIXELS: Record<string, number> = {
  '': 1,
  px: 1,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  in: 96,
  pt: 96 / 72,
  pc: 16,
};
const LENGTH = new RegExp(`^\\s*(${NUMBER.source})(${UNITS.join('|')})\\s*$`, 'i');

/** Gives the pixels in one of a unit that depends on the element. */
export type Scale = (unit: string) => number;

export const isLength = (text: string): boolean => LENGTH.test(text);

function unitOf(code: number): string {
  const unit = UNITS[code - 1];
  if (unit === undefined) throw new DOMException(`${code} is no unit.`, 'NotSupportedError');
  return unit;
}

export class SVGLength extends Value {
  constructor(
    source: Source,
    readonly $_scale?: Scale,
  ) {
    super(source);
  }

  get unitType(): number {
    return UNITS.indexOf(this.$_unit) + 1;
  }

  get value(): number {
    return Math.fround(this.valueInSpecifiedUnits * this.$_pixels(this.$_unit));
  }

  set value(value: number) {
    this.$_source.write(`${toFloat(value)}`);
  }

  get valueInSpecifiedUnits(): number {
    return Math.fround(Number(LENGTH.exec(this.valueAsString)?.[1] ?? 0));
  }

  set valueInSpecifiedUnits(value: number) {
    this.$_source.write(toFloat(value) + this.$_unit);
  }

  get valueAsString(): string {
    return this.$_source.read();
  }

  set valueAsString(text: string) {
    if (!isLength(text)) throw new DOMException(`'${text}' is not a length.`, 'SyntaxError');
    this.$_source.write(`${text}`);
  }

  newValueSpecifiedUnits(code: number, value: number): void {
    this.$_source.write(toFloat(value) + unitOf(code));
  }

  convertToSpecifiedUnits(code: number): void {
    this.newValueSpecifiedUnits(code, this.value / this.$_pixels(unitOf(code)));
  }

  get $_unit(): string {
    return LENGTH.exec(this.valueAsString)?.[2]!.toLowerCase() ?? '';
  }

  $_pixels(unit: string): number {
    const pixels = PIXELS[unit] ?? this.$_scale?.(unit);
    if (pixels !== undefined) return pixels;
    throw new DOMException('A relative length needs an element.', 'NotSupportedError');
  }
}

constants(SVGLength, Object.fromEntries(NAMES.map((name, at) => [`SVG_LENGTHTYPE_${name}`, at])));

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
