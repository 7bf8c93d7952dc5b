// Writes a moment by a pattern: https://www.unicode.org/reports/tr35/tr35-dates.html#Date_Field_Symbol_Table
import { entriesUnder, type Table } from '../data.ts';
import type { Symbols } from '../numbers/symbols.ts';
import type { Part } from '../parts.ts';
import type { Moment } from './calendars.ts';
import { fieldOf, type Token } from './patterns.ts';
import { type NamedZone, zoneName } from './zone-names.ts';

const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const ROMAN_MONTHS = 'i ii iii iv v vi vii viii ix x xi xii'.split(' ');

function inHebrew(value: number): string {
  const rest = value % 1000;
  const hundreds =
    'ת'.repeat(Math.floor(rest / 400)) + ('קרש'[Math.floor((rest % 400) / 100) - 1] ?? '');
  const [ten = '', one = ''] = [
    'יכלמנסעפצ'[Math.floor((rest % 100) / 10) - 1],
    'אבגדהוזחט'[(rest % 10) - 1],
  ];
  // Fifteen and sixteen would spell a name of God.
  const letters = (hundreds + ten + one).replace('יו', 'טז').replace('יה', 'טו');
  return letters.length > 1 ? `${letters.slice(0, -1)}״${letters.at(-1)}` : `${letters}׳`;
}

export class DateWriter {
  constructor(
    private readonly locale: string,
    private readonly table: Table,
    private readonly symbols: Symbols,
    private readonly zone: NamedZone,
    /** Which of the date's fields are written in other numerals, as CLDR puts it. */
    private readonly numerals = '',
  ) {}

  parts(pattern: Token[], moment: Moment): Part[] {
    return pattern.map(({ letter, text }) => ({
      type: fieldOf(letter) ?? 'literal',
      value: letter ? this.#field(letter, text.length, moment, pattern) : text,
    }));
  }

  #number(value: number, length: number): string {
    return this.symbols.digits(`${value}`.padStart(length, '0'));
  }

  #field(letter: string, length: number, moment: Moment, pattern: Token[]): string {
    const { table, numerals } = this;
    const { year, month, day, hour } = moment;
    const width = length === 4 ? 'w' : length === 5 ? 'n' : 'a';
    switch (letter) {
      case 'G':
        return table[`G${width}${moment.era}`] ?? '';
      case 'M':
      case 'L':
        if (length > 2) return table[`${letter}${width}${moment.monthKey ?? month}`]!;
        return numerals === 'M=romanlow' ? ROMAN_MONTHS[month - 1]! : this.#number(month, length);
      case 'd':
        return numerals.includes('hebr') ? inHebrew(day) : this.#number(day, length);
      case 'E':
      case 'e':
      case 'c':
        return table[`${letter === 'c' ? 'c' : 'E'}${width}${WEEKDAYS[moment.weekday]}`]!;
      case 'a':
      case 'b':
      case 'B':
        return (
          (letter === 'B' && this.#period(width, moment, pattern)) ||
          table[`a${width}${hour < 12 ? 'am' : 'pm'}`]!
        );
      case 'h':
        return this.#number(hour % 12 || 12, length);
      case 'K':
        return this.#number(hour % 12, length);
      case 'H':
        return this.#number(hour, length);
      case 'k':
        return this.#number(hour || 24, length);
      case 'm':
        return this.#number(moment.minute, length);
      case 's':
        return this.#number(moment.second, length);
      case 'S':
        return this.#number(Math.floor(moment.millisecond / 10 ** (3 - length)), length);
      case 'z':
      case 'v':
      case 'O':
        return zoneName(this.locale, this.symbols, this.zone, moment.time, letter.repeat(length));
      default:
        if (numerals.includes('hebr')) return inHebrew(year);
        if (numerals === 'y=jpanyear' && year === 1) return '元';
        return this.#number(length === 2 ? year % 100 : year, length);
    }
  }

  /** Such as "in the morning". It is noon for as long as the pattern shows nothing past it. */
  #period(width: string, { hour, minute, second }: Moment, pattern: Token[]): string | undefined {
    const { table } = this;
    const shows = (wanted: string) => pattern.some(({ letter }) => letter === wanted);
    const isNoon =
      hour === 12 && !(minute && shows('m')) && !(second && shows('s')) && table['period/noon/at'];
    const holdsHour = ([key, from]: [string, string]) => {
      if (!key.endsWith('/from')) return false;
      const [start, end] = [
        parseInt(from),
        parseInt(table[`period/${key.replace('from', 'before')}`]!),
      ];
      return start < end ? hour >= start && hour < end : hour >= start || hour < end;
    };
    const period = entriesUnder(table, 'period/').find(holdsHour)?.[0].split('/')[0];
    return (isNoon && table[`a${width}noon`]) || table[`a${width}${period}`];
  }
}
