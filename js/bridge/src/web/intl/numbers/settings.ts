// The options of `Intl.NumberFormat`: https://tc39.es/ecma402/#sec-intl.numberformat
import { supplemental } from '../data.ts';
import { choice, type Options, outOfRange, text, WIDTHS } from '../options.ts';
import { readDigitOptions } from './decimal.ts';
import { UNITS } from './units.ts';

export type NumberSettings = ReturnType<typeof readNumberSettings>;

function readGrouping(options: Options, isCompact: boolean): false | 'always' | 'auto' | 'min2' {
  const given = options.useGrouping;
  if (given === true) return 'always';
  if (given !== undefined && !given) return false;
  const value = choice({ useGrouping: given }, 'useGrouping', [
    'min2',
    'auto',
    'always',
    'true',
    'false',
  ]);
  return value && value !== 'true' && value !== 'false' ? value : isCompact ? 'min2' : 'auto';
}

export function readNumberSettings(options: Options) {
  const style = choice(options, 'style', ['decimal', 'percent', 'currency', 'unit']) ?? 'decimal';
  const currency = text(options, 'currency', /^[a-z]{3}$/i)?.toUpperCase();
  const currencyDisplay =
    choice(options, 'currencyDisplay', ['code', 'symbol', 'narrowSymbol', 'name']) ?? 'symbol';
  const currencySign = choice(options, 'currencySign', ['standard', 'accounting']) ?? 'standard';
  const unit = text(options, 'unit');
  if (unit?.split('-per-').some((each, at) => at > 1 || !UNITS.includes(each)))
    throw outOfRange('unit', unit);
  const unitDisplay = choice(options, 'unitDisplay', WIDTHS) ?? 'short';
  if ((style === 'currency' && !currency) || (style === 'unit' && !unit))
    throw new TypeError(`The style "${style}" needs the option ${style}.`);
  const notation =
    choice(options, 'notation', ['standard', 'scientific', 'engineering', 'compact']) ?? 'standard';
  const isCompact = notation === 'compact';
  const decimals =
    style === 'currency' && notation === 'standard'
      ? +(supplemental()[`decimals/${currency}`] ?? 2)
      : undefined;
  const digits = readDigitOptions(
    options,
    decimals ?? 0,
    decimals ?? (style === 'percent' ? 0 : 3),
    isCompact,
  );
  const compactDisplay = choice(options, 'compactDisplay', ['short', 'long']) ?? 'short';
  return {
    style,
    ...(style === 'currency' && { currency, currencyDisplay, currencySign }),
    ...(style === 'unit' && { unit, unitDisplay }),
    ...digits,
    useGrouping: readGrouping(options, isCompact),
    notation,
    compactDisplay: isCompact ? compactDisplay : undefined,
    signDisplay:
      choice(options, 'signDisplay', ['auto', 'never', 'always', 'exceptZero', 'negative']) ??
      'auto',
  };
}
