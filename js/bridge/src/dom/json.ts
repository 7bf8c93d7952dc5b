// Lets `JSON.stringify` pass over nodes and events, as it does in a browser.
//
// Their `$_` fields are plain properties for the sake of speed, and point at each other. A `toJSON`
// would be simpler, but Svelte's `$state.snapshot` would then replace elements by what it returns.

type Replacer = (this: unknown, key: string, value: unknown) => unknown;

export function installJson(): void {
  const native = JSON.stringify as (value: unknown, replacer?: unknown, space?: unknown) => string;
  JSON.stringify = function stringify(value: unknown, replacer?: unknown, space?: unknown) {
    try {
      return native(value, replacer, space);
    } catch (error) {
      const isCycle = error instanceof TypeError && /circular/i.test(error.message);
      if (!isCycle || Array.isArray(replacer)) throw error;
      const withoutInternals: Replacer = function (key, field) {
        if (key.startsWith('$_')) return undefined;
        return typeof replacer === 'function' ? replacer.call(this, key, field) : field;
      };
      return native(value, withoutInternals, space);
    }
  };
}
