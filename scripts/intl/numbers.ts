// The sections of the locale data that numbers, lists and names need.
import { UNITS } from '../../js/bridge/src/web/intl/numbers/units.ts';
import { filter, localized, pick, supplemental, type Table } from './cldr.ts';
import { languageOf } from './locales.ts';

const UNIT = `(?:${UNITS.join('|')})`;
const UNIT_BRANCH = new RegExp(`^per$|-${UNIT}$`);
const UNIT_KEY = new RegExp(
  `^(\\w)\\w+/[a-z]+-(${UNIT}(?:-per-${UNIT})?)/(?:unitPattern-count-(\\w+)|(per)UnitPattern)$`,
);

const plurals = {
  cardinal: supplemental('plurals', 'plurals-type-cardinal'),
  ordinal: supplemental('ordinals', 'plurals-type-ordinal'),
  range: supplemental('pluralRanges', 'plurals'),
};

function pluralsOf(tag: string): Table {
  const rules: Table = {};
  for (const [type, table] of Object.entries(plurals)) {
    const names = [tag, languageOf(tag)];
    const own = names.map((name) => filter(table, (key) => key.startsWith(`${name}/`)));
    for (const [key, rule] of Object.entries(own.find((each) => Object.keys(each).length) ?? {})) {
      const forms = key.replace(/.*?-(count|start)-/, '').replace('-end-', '/');
      rules[`${type}/${forms}`] = rule.split('@')[0]!.trim();
    }
  }
  return rules;
}

const numbersOf = (tag: string) =>
  pick(
    localized('numbers', tag, 'numbers', 'numbers'),
    [/^defaultNumberingSystem$/, 'system'],
    [/^minimumGroupingDigits$/, 'grouping'],
    [/^symbols-numberSystem-(\w+)\/((?!list|super|perM|time)\w+)$/, '$1/$2'],
    [/^(decimal|percent|currency)Formats-numberSystem-(\w+)\/standard$/, '$2/pattern/$1'],
    [/^currencyFormats-numberSystem-(\w+)\/accounting$/, '$1/pattern/accounting'],
    [/^currencyFormats-numberSystem-latn\/unitPattern-count-(\w+)$/, 'named/$1'],
    [/^miscPatterns-numberSystem-(\w+)\/range$/, '$1/range'],
    [
      /^decimalFormats-numberSystem-(\w+)\/(long|short)\/decimalFormat\/1(0+)-count-(\w+)$/,
      '$1/$2/$3/$4',
    ],
    [/^currencyFormats-numberSystem-(\w+)\/short\/standard\/1(0+)-count-(\w+)$/, '$1/money/$2/$3'],
  );

/** Drops the plural forms that are the same as `other`, which stands in for any that is missing. */
export const withoutRepeats = (table: Table): Table =>
  filter(table, (key, value) => {
    const other = key.replace(/\/(zero|one|two|few|many)$/, '/other');
    return other === key || table[other] !== value;
  });

export function numberSections(tag: string): Record<string, Table> {
  const currencies = localized('numbers', tag, 'currencies', 'numbers/currencies');
  const names = (file: string, path = `localeDisplayNames/${file}`) =>
    localized('localenames', tag, file, path);
  const alternatives = (file: string, prefix = '') =>
    pick(names(file), [/^((?:(?!-alt-|-menu-).)+)(?:-alt(-short))?$/, `${prefix}$1$2`]);
  const currencyNames = withoutRepeats(
    pick(currencies, [/^(\w+)\/displayName$/, '$1'], [/^(\w+)\/displayName-count-(\w+)$/, '$1/$2']),
  );
  return {
    numbers: withoutRepeats(numbersOf(tag)),
    plurals: pluralsOf(tag),
    currencies: filter(
      pick(
        currencies,
        [/^(\w+)\/symbol$/, '$1'],
        [/^(\w+)\/(?:symbol-alt-)?(narrow|pattern|decimal|group)$/, '$1/$2'],
      ),
      (key, value) => key !== value,
    ),
    currencynames: filter(
      currencyNames,
      (key, value) => !key.endsWith('/other') || currencyNames[key.slice(0, 3)] !== value,
    ),
    units: withoutRepeats(
      pick(
        localized('units', tag, 'units', 'units', [/^(long|short|narrow)$/, UNIT_BRANCH]),
        [UNIT_KEY, '$1/$2/$3$4'],
        [/^(\w)\w+\/per\/compoundUnitPattern$/, '$1/per'],
      ),
    ),
    lists: pick(localized('misc', tag, 'listPatterns', 'listPatterns'), [/^listPattern-type-/, '']),
    regions: alternatives('territories'),
    languages: {
      ...alternatives('languages'),
      ...alternatives('scripts', 'script/'),
      ...alternatives('variants', 'variant/'),
      ...pick(
        names('localeDisplayNames', 'localeDisplayNames'),
        [/^localeDisplayPattern\/locale(Pattern|Separator)$/, '$1'],
        [/^types\/(calendar\/(?!core)[\w-]+)$/, '$1'],
      ),
    },
  };
}

/** What is the same in every locale. */
export function generalFacts(languages: string[]): Table {
  const aliases = supplemental('aliases', 'metadata/alias');
  const symbols = (tag: string, system: string) =>
    filter(
      numbersOf(tag),
      (key) => new RegExp(`^${system}/\\w+$`).test(key) && !key.endsWith('range'),
    );
  return {
    languages: languages.join(' '),
    ...pick(supplemental('numberingSystems', 'numberingSystems'), [
      /^(\w+)\/_digits$/,
      'digits/$1',
    ]),
    ...pick(supplemental('currencyData', 'currencyData/fractions'), [
      /^(\w{3})\/_digits$/,
      'decimals/$1',
    ]),
    ...filter(
      pick(aliases, [
        /^(?:language|territory)Alias\/([a-z]{2,3}|[A-Z]{2})\/_replacement$/,
        'alias/$1',
      ]),
      (key, value) => /[A-Z]/.test(key) || languages.includes(languageOf(value)),
    ),
    // These digits have signs of their own in any language, which the root's package leaves out.
    ...symbols('ar', 'arab'),
    ...symbols('fa', 'arabext'),
  };
}
