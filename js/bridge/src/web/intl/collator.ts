// `Intl.Collator`, on sort keys that the engine makes with ICU4X.
import { settings } from '../../host/host.ts';
import { call } from '../../host/services.ts';

export interface CollatorOptions {
  sensitivity?: string;
  numeric?: boolean;
  caseFirst?: string;
  ignorePunctuation?: boolean;
}

const SENSITIVITIES = ['base', 'accent', 'case', 'variant'];
/** Sorting asks for each text's key many times. */
const REMEMBERED_KEYS = 20_000;

export class Collator {
  readonly #options;
  readonly #keys = new Map<string, string>();

  constructor(locales?: unknown, options: CollatorOptions = {}) {
    const { sensitivity = 'variant', caseFirst = 'false' } = options;
    if (!SENSITIVITIES.includes(sensitivity))
      throw new RangeError(`Invalid sensitivity: ${sensitivity}`);
    const locale = `${[locales ?? []].flat()[0] ?? settings.locale}`;
    const numeric = !!(options.numeric ?? /-u-.*\bkn(-true)?($|-\w\w\b)/.test(locale));
    const ignorePunctuation = !!options.ignorePunctuation;
    this.#options = { locale, sensitivity, ignorePunctuation, numeric, caseFirst };
  }

  static supportedLocalesOf(locales: unknown): string[] {
    return [locales ?? []].flat().map(String);
  }

  readonly compare = (a: unknown, b: unknown): number => {
    const [first, second] = [this.#key(`${a}`), this.#key(`${b}`)];
    return first < second ? -1 : first > second ? 1 : 0;
  };

  resolvedOptions(): object {
    return { ...this.#options, usage: 'sort', collation: 'default' };
  }

  #key(text: string): string {
    let key = this.#keys.get(text);
    if (key === undefined) {
      if (this.#keys.size === REMEMBERED_KEYS) this.#keys.clear();
      key = call<string>('locale', 'sortKey', { text, options: this.#options });
      this.#keys.set(text, key);
    }
    return key;
  }
}
