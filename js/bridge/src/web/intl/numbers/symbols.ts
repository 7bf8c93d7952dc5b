// A locale's digits and signs in one numbering system.
import { supplemental, type Table, tableOf } from '../data.ts';

export class Symbols {
  readonly #table: Table;
  readonly #digits?: string[];

  constructor(
    locale: string,
    readonly system: string,
  ) {
    this.#table = tableOf(locale, 'numbers');
    if (system !== 'latn') this.#digits = [...supplemental()[`digits/${system}`]!];
  }

  /** What a system lacks is as with Latin digits. */
  get(name: string): string | undefined {
    const key = `${this.system}/${name}`;
    return this.#table[key] ?? supplemental()[key] ?? this.#table[`latn/${name}`];
  }

  digits(text: string): string {
    return this.#digits ? text.replace(/\d/g, (digit) => this.#digits![+digit]!) : text;
  }
}
