// `Intl.RelativeTimeFormat`.
import { tableOf } from './data.ts';
import { Localized, Resolution } from './locales.ts';
import { decimalOf } from './numbers/decimal.ts';
import { readNumberSettings } from './numbers/settings.ts';
import { NumberWriter } from './numbers/writer.ts';
import { choice, optionsOf, outOfRange, WIDTHS } from './options.ts';
import { fill, joined, literal, type Part } from './parts.ts';

const UNIT = /^(second|minute|hour|day|week|month|quarter|year)s?$/;

export class RelativeTimeFormat extends Localized {
  readonly #resolved;
  readonly #writer;

  constructor(locales?: unknown, given?: unknown) {
    super();
    const options = optionsOf(given);
    const resolution = new Resolution(locales, options);
    const numberingSystem = resolution.numberingSystem(options);
    const style = choice(options, 'style', WIDTHS) ?? 'long';
    const numeric = choice(options, 'numeric', ['always', 'auto']) ?? 'always';
    this.#resolved = { locale: resolution.tag, style, numeric, numberingSystem };
    this.#writer = new NumberWriter(resolution.locale, numberingSystem, readNumberSettings({}));
  }

  format(value: number, unit: string): string {
    return joined(this.#parts(+value, `${unit}`));
  }

  formatToParts(value: number, unit: string): Part[] {
    return this.#parts(+value, `${unit}`);
  }

  resolvedOptions(): object {
    return { ...this.#resolved };
  }

  #parts(value: number, given: string): Part[] {
    const unit = UNIT.exec(given)?.[1];
    if (!Number.isFinite(value)) throw outOfRange('a relative time', value);
    if (!unit) throw outOfRange('unit', given);
    const { style, numeric } = this.#resolved;
    const fields = tableOf(this.#writer.locale, 'fields');
    const field = style === 'long' ? unit : `${unit}-${style}`;
    const word = numeric === 'auto' && fields[`${field}/${value}`];
    if (word) return [literal(word)];
    const written = this.#writer.write(decimalOf(Math.abs(value)));
    const tense = `${field}/${value < 0 || Object.is(value, -0) ? 'past' : 'future'}`;
    const pattern = fields[`${tense}/${this.#writer.formOf(written)}`] ?? fields[`${tense}/other`]!;
    return fill(pattern, [written.number.map((part) => ({ ...part, unit }))]);
  }
}
