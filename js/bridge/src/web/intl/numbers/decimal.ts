// Exact decimal numbers, and their rounding: https://tc39.es/ecma402/#sec-formatnumerictostring
import { choice, integer, type Options, outOfRange } from '../options.ts';

/** The number `0.DIGITS` × 10^point. Its digits have no zero at either end, so zero has none. */
export interface Decimal {
  isNegative: boolean;
  digits: string;
  point: number;
  special?: 'nan' | 'infinity';
}

/** A number as it is shown. */
export interface Rounded extends Decimal {
  whole: string;
  fraction: string;
}

const NUMERAL = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

function trimmed(isNegative: boolean, digits: string, point: number): Decimal {
  let [start, end] = [0, digits.length];
  while (digits[start] === '0') start++;
  while (end > start && digits[end - 1] === '0') end--;
  return { isNegative, digits: digits.slice(start, end), point: end > start ? point - start : 0 };
}

/** A string or a `BigInt` keeps all its digits. */
export function decimalOf(given: unknown): Decimal {
  const value = typeof given === 'object' && given ? given.valueOf() : given;
  const number = typeof value === 'bigint' ? 1 : +(value as number);
  const isNegative = number < 0 || Object.is(number, -0);
  if (!Number.isFinite(number))
    return { isNegative, digits: '', point: 0, special: Number.isNaN(number) ? 'nan' : 'infinity' };
  const isExact = typeof value === 'bigint' || (typeof value === 'string' && number !== 0);
  const [, sign, whole = '', fraction = '', exponent = 0] =
    (isExact && NUMERAL.exec(`${value}`.trim())) || NUMERAL.exec(`${number}`)!;
  return trimmed(isNegative || sign === '-', whole + fraction, whole.length + +exponent);
}

export const scaled = (value: Decimal, power: number): Decimal =>
  power && value.digits ? { ...value, point: value.point + power } : value;

const MODES = [
  'ceil',
  'floor',
  'expand',
  'trunc',
  'halfCeil',
  'halfFloor',
  'halfExpand',
  'halfTrunc',
  'halfEven',
] as const;
const INCREMENTS = [1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 2500, 5000];

export interface DigitOptions {
  minimumIntegerDigits: number;
  minimumFractionDigits?: number;
  maximumFractionDigits?: number;
  minimumSignificantDigits?: number;
  maximumSignificantDigits?: number;
  roundingIncrement: number;
  roundingMode: (typeof MODES)[number];
  roundingPriority: 'auto' | 'morePrecision' | 'lessPrecision';
  trailingZeroDisplay: 'auto' | 'stripIfInteger';
}

/** https://tc39.es/ecma402/#sec-setnumberformatdigitoptions */
export function readDigitOptions(
  options: Options,
  usualLeast: number,
  usualMost: number,
  isCompact: boolean,
): DigitOptions {
  const minimumIntegerDigits = integer(options, 'minimumIntegerDigits', 1, 21) ?? 1;
  let least = integer(options, 'minimumFractionDigits', 0, 100);
  let most = integer(options, 'maximumFractionDigits', 0, 100);
  let fewest = integer(options, 'minimumSignificantDigits', 1, 21);
  let precision = integer(options, 'maximumSignificantDigits', fewest ?? 1, 21);
  const roundingIncrement = integer(options, 'roundingIncrement', 1, 5000) ?? 1;
  if (!INCREMENTS.includes(roundingIncrement))
    throw outOfRange('roundingIncrement', roundingIncrement);
  let roundingPriority =
    choice(options, 'roundingPriority', ['auto', 'morePrecision', 'lessPrecision']) ?? 'auto';
  const isSignificant = roundingPriority !== 'auto' || (fewest ?? precision) !== undefined;
  if (isSignificant) [fewest, precision] = [fewest ?? 1, precision ?? 21];
  if (isSignificant && roundingPriority === 'auto') {
    least = most = undefined;
  } else if (isCompact && !isSignificant && (least ?? most) === undefined) {
    [least, most, fewest, precision, roundingPriority] = [0, 0, 1, 2, 'morePrecision'];
  } else {
    least ??= Math.min(usualLeast, most ?? usualLeast);
    most ??= Math.max(roundingIncrement === 1 ? usualMost : usualLeast, least);
    if (least > most) throw outOfRange('maximumFractionDigits', most);
  }
  if (roundingIncrement !== 1 && precision)
    throw new TypeError('roundingIncrement cannot be used with significant digits.');
  if (roundingIncrement !== 1 && least !== most) throw outOfRange('maximumFractionDigits', most);
  return {
    minimumIntegerDigits,
    minimumFractionDigits: least,
    maximumFractionDigits: most,
    minimumSignificantDigits: fewest,
    maximumSignificantDigits: precision,
    roundingIncrement,
    roundingMode: choice(options, 'roundingMode', MODES) ?? 'halfExpand',
    roundingPriority,
    trailingZeroDisplay:
      choice(options, 'trailingZeroDisplay', ['auto', 'stripIfInteger']) ?? 'auto',
  };
}

/** Rounds to a multiple of the increment in the given decimal place. */
function roundAt(
  value: Decimal,
  places: number,
  { roundingMode, roundingIncrement }: DigitOptions,
): Decimal {
  const { isNegative, digits, point } = value;
  const dropped = digits.length - point - places;
  if (dropped <= 0 && roundingIncrement === 1) return value;
  const exact = BigInt(digits + '0'.repeat(Math.max(0, -dropped)));
  const step = BigInt(roundingIncrement + '0'.repeat(Math.max(0, dropped)));
  const [steps, twiceRest] = [exact / step, (exact % step) * 2n];
  const byTie = roundingMode.startsWith('half');
  const way = byTie ? roundingMode.slice(4).toLowerCase() : roundingMode;
  const leansAway =
    way === 'even'
      ? steps % 2n === 1n
      : way === 'expand' || way === (isNegative ? 'floor' : 'ceil');
  const goesAway = byTie && twiceRest !== step ? twiceRest > step : twiceRest > 0n && leansAway;
  const result = `${(goesAway ? steps + 1n : steps) * BigInt(roundingIncrement)}`;
  return trimmed(isNegative, result, result.length - places);
}

export function round(value: Decimal, options: DigitOptions): Rounded {
  const { maximumFractionDigits: places, maximumSignificantDigits: precision } = options;
  const significantPlaces = (precision ?? 0) - (value.digits ? value.point : 1);
  const isSignificant =
    places === undefined ||
    (!!precision && significantPlaces >= places === (options.roundingPriority === 'morePrecision'));
  const { isNegative, digits, point } = roundAt(
    value,
    isSignificant ? significantPlaces : places,
    options,
  );
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '';
  const fraction = point < 0 ? '0'.repeat(-point) + digits : digits.slice(point);
  const least = isSignificant
    ? options.minimumSignificantDigits! - (digits ? point : 1)
    : options.minimumFractionDigits!;
  return {
    isNegative,
    digits,
    point,
    special: value.special,
    whole: whole.padStart(options.minimumIntegerDigits, '0'),
    fraction: fraction || options.trailingZeroDisplay === 'auto' ? fraction.padEnd(least, '0') : '',
  };
}
