// `Intl.NumberFormat`.
import { Localized, Resolution } from '../locales.ts';
import { defined, optionsOf } from '../options.ts';
import { from, joined, literal, merged, type Part } from '../parts.ts';
import { decimalOf } from './decimal.ts';
import { rangeForm } from './plurals.ts';
import { readNumberSettings } from './settings.ts';
import { NumberWriter } from './writer.ts';

const EDGES = /^([\s\u061c\u200e\u200f]*)(.*?)([\s\u061c\u200e\u200f]*)$/;

/** Spaces and marks of direction at the edges of a part count as literals. */
export function splitEdgeLiterals(parts: Part[]): Part[] {
  return merged(
    parts.flatMap((part) => {
      if (part.type === 'group' || part.type === 'literal') return part;
      const pieces = EDGES.exec(part.value)!.slice(1);
      return pieces.map((value, at) => ({
        ...part,
        type: at === 1 && value ? part.type : 'literal',
        value,
      }));
    }),
  );
}

/** What both ends have around them is written once, unless it is a single sign. */
function range(writer: NumberWriter, ends: unknown[]): Part[] {
  if (ends.includes(undefined)) throw new TypeError('A range needs two ends.');
  const values = ends.map(decimalOf);
  if (values.some(({ special }) => special === 'nan'))
    throw new RangeError('A range cannot end in NaN.');
  const [start, end] = values.map((value) => writer.write(value));
  const [first, second] = [start!, end!].map((each) => writer.enclose(each, each.number));
  if (joined(first!) === joined(second!)) return from('shared', writer.parts(values[0]!, true));

  const [around, aroundEnd] = [start!, end!].map(
    ({ before, after }) => `${joined(before)}|${joined(after)}`,
  );
  const isScaled = writer.settings.notation === 'compact' && !!start!.exponent;
  const collapses = around === aroundEnd && [...around!].length > 2 && !isScaled;
  const isExponential = start!.number.some(({ type }) => type === 'exponentSeparator');
  let dash = writer.symbols.get('range')!.replace(/^.*\{0\}|\{1\}.*$/g, '');
  if (isExponential || (!collapses && around !== '|')) dash = dash.replace(/^ ?(.*?) ?$/, ' $1 ');
  const inner = [
    ...from('startRange', collapses ? start!.number : first!),
    literal(dash),
    ...from('endRange', collapses ? end!.number : second!),
  ];
  const formOf = () => rangeForm(writer.locale, writer.formOf(start!), writer.formOf(end!));
  return from('shared', writer.name(collapses ? writer.enclose(start!, inner) : inner, formOf));
}

export class NumberFormat extends Localized {
  readonly #tag;
  readonly #writer;
  #format?: (value: unknown) => string;

  constructor(locales?: unknown, given?: unknown) {
    super();
    const options = optionsOf(given);
    const resolution = new Resolution(locales, options);
    const system = resolution.numberingSystem(options);
    this.#writer = new NumberWriter(resolution.locale, system, readNumberSettings(options));
    this.#tag = resolution.tag;
  }

  get format(): (value: unknown) => string {
    return (this.#format ??= (value) => joined(this.#writer.parts(decimalOf(value))));
  }

  formatToParts(value: unknown): Part[] {
    return splitEdgeLiterals(this.#writer.parts(decimalOf(value)));
  }

  formatRange(start: unknown, end: unknown): string {
    return joined(range(this.#writer, [start, end]));
  }

  formatRangeToParts(start: unknown, end: unknown): Part[] {
    return splitEdgeLiterals(range(this.#writer, [start, end]));
  }

  resolvedOptions(): object {
    const { symbols, settings } = this.#writer;
    return defined({ locale: this.#tag, numberingSystem: symbols.system, ...settings });
  }
}
