// `JSON.rawJSON`, and the source text that a reviver is given.
// https://tc39.es/proposal-json-parse-with-source/
import { define, type Library, runCoreJs } from './library.ts';

export const JSON_MODULES = ['raw-json', 'is-raw-json', 'stringify', 'parse'].map(
  (name) => `es.json.${name}`,
);

type Method = (first: unknown, second?: unknown, third?: unknown) => unknown;
type Methods = Record<'parse' | 'stringify' | 'rawJSON' | 'isRawJSON', Method>;

/**
 * core-js's versions are slow, so they serve only once they are needed. They cannot be put in place
 * then: `JSON.stringify(JSON.rawJSON(text))` has already read the old one.
 */
export function addRawJson(library: () => Library): void {
  if ('rawJSON' in JSON) return;
  const json = JSON as unknown as Methods;
  const { parse, stringify } = json;
  let full: Methods | undefined;
  let hasRaw = false;

  function load(): Methods {
    const shown = Object.getOwnPropertyDescriptors(json);
    define(json, { parse, stringify, rawJSON: undefined, isRawJSON: undefined });
    runCoreJs(library(), JSON_MODULES);
    const { rawJSON, isRawJSON } = json;
    const made = { parse: json.parse, stringify: json.stringify, rawJSON, isRawJSON };
    Object.defineProperties(json, shown);
    return made;
  }

  const methods: Methods = {
    parse(text, reviver) {
      const takesSource = typeof reviver === 'function' && ![1, 2].includes(reviver.length);
      return takesSource ? (full ??= load()).parse(text, reviver) : parse(text, reviver);
    },
    stringify(value, replacer, space) {
      // The first raw value may be made on the way, by a replacer or by `toJSON`.
      const text = hasRaw ? undefined : stringify(value, replacer, space);
      return hasRaw ? full!.stringify(value, replacer, space) : text;
    },
    rawJSON(text) {
      const raw = (full ??= load()).rawJSON(text);
      hasRaw = true;
      return raw;
    },
    isRawJSON: (value) => hasRaw && full!.isRawJSON(value),
  };
  // Once bound they show no source text, which is how libraries know a built-in.
  for (const [name, method] of Object.entries(methods))
    define(json, { [name]: Object.defineProperty(method.bind(json), 'name', { value: name }) });
}
