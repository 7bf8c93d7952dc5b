// The `Intl` object. Each member loads when it is first used.
import { once } from '../../base/webidl.ts';
import { host } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';

export const collatorPart = lazily(() => import('./collator.ts'));
export const datesPart = lazily(() => import('./dates/date-time-format.ts'));
export const numbersPart = lazily(() => import('./numbers/number-format.ts'));
const pluralsPart = lazily(() => import('./numbers/plurals.ts'));
const relativePart = lazily(() => import('./relative-time-format.ts'));
const listsPart = lazily(() => import('./list-format.ts'));
const namesPart = lazily(() => import('./display-names.ts'));
const valuesPart = lazily(() => import('./supported-values.ts'));

type Class = new (...args: never[]) => object;

/** The three oldest classes can be called without `new`. */
function callable(Class: Class): Class {
  const wrapped = new Proxy(Class, { apply: (_, __, args) => Reflect.construct(Class, args) });
  return (Class.prototype.constructor = wrapped);
}

/** A FormatJS chunk looks around for the other members as it loads, and must not set off their loading. */
let isLoading = false;

function fromFormatJs(name: string): unknown {
  // It looks for what it builds on without running getters, so that must be loaded first.
  if (name !== 'getCanonicalLocales') Reflect.get(Intl, 'getCanonicalLocales');
  isLoading = true;
  try {
    const chunk = host.loadChunk(`intl/${name.toLowerCase()}`) as Record<string, unknown>;
    return chunk[name] ?? chunk.default;
  } finally {
    isLoading = false;
  }
}

const MEMBERS: Record<string, (name: string) => unknown> = {
  getCanonicalLocales: fromFormatJs,
  supportedValuesOf: () => valuesPart().supportedValuesOf,
  Collator: () => callable(collatorPart().Collator),
  DateTimeFormat: () => callable(datesPart().DateTimeFormat),
  DisplayNames: () => namesPart().DisplayNames,
  ListFormat: () => listsPart().ListFormat,
  Locale: fromFormatJs,
  NumberFormat: () => callable(numbersPart().NumberFormat),
  PluralRules: () => pluralsPart().PluralRules,
  RelativeTimeFormat: () => relativePart().RelativeTimeFormat,
  Segmenter: fromFormatJs,
};

const tag = (object: object, value: string) =>
  Object.defineProperty(object, Symbol.toStringTag, { value, configurable: true });

export function createIntl(): object {
  const intl = tag({}, 'Intl');
  for (const [name, load] of Object.entries(MEMBERS)) {
    const set = (value: unknown) => Object.defineProperty(intl, name, { value, writable: true });
    const member = once(() => {
      const value = load(name) as Class;
      if (/^[A-Z]/.test(name)) tag(value.prototype, `Intl.${name}`);
      set(value);
      return value;
    });
    Object.defineProperty(intl, name, {
      configurable: true,
      get: () => (isLoading ? undefined : member()),
      set,
    });
  }
  return intl;
}
