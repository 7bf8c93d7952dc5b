// The file behind `localStorage`, which other instances of the app may write to as well.
import { call } from '../../host/services.ts';

export interface Backing {
  /** Every item, unless nothing has changed from outside since the last call. */
  load(): Map<string, string> | undefined;
  set(key: string, value: string | null): void;
  clear(): void;
}

// Keys and values travel as JSON literals, which keeps their lone surrogates.
const FILE: Backing = {
  load() {
    const items = call<[string, string][] | null>('storage', 'load');
    const parse = (literal: string) => JSON.parse(literal) as string;
    return items ? new Map(items.map(([key, value]) => [parse(key), parse(value)])) : undefined;
  },
  set(key, value) {
    call('storage', 'set', {
      key: JSON.stringify(key),
      value: value === null ? null : JSON.stringify(value),
    });
  },
  clear: () => call('storage', 'clear'),
};

/** There is none in a run that keeps nothing. */
export function storageFile(): Backing | undefined {
  return call<true | null>('storage', 'persists') ? FILE : undefined;
}
