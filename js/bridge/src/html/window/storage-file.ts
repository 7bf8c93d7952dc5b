// The file behind `localStorage`, which other instances of the app may write to as well.
import { fireLater } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { DOMException } from '../../base/exception.ts';
import { call } from '../../host/services.ts';

export interface Backing {
  /** Every item, unless nothing has changed from outside since the last call. */
  load(): Map<string, string> | undefined;
  /** This and `clear` throw, and change nothing, if the change cannot be kept. */
  set(key: string, value: string | null): void;
  clear(): void;
}

interface Loaded {
  items: [string, string][] | null;
  problems: string[];
}

function change(method: string, args?: object): void {
  const refusal = call<string | null>('storage', method, args);
  // The one error that HTML gives a value that cannot be stored, whatever the cause.
  if (refusal) throw new DOMException(refusal, 'QuotaExceededError');
}

// Keys and values travel as JSON literals, which keeps their lone surrogates.
const FILE: Backing = {
  load() {
    const { items, problems } = call<Loaded>('storage', 'load');
    for (const message of problems)
      fireLater(windowTarget, new ErrorEvent('storageerror', { message }));
    const parse = (literal: string) => JSON.parse(literal) as string;
    return items ? new Map(items.map(([key, value]) => [parse(key), parse(value)])) : undefined;
  },
  set(key, value) {
    change('set', {
      key: JSON.stringify(key),
      value: value === null ? null : JSON.stringify(value),
    });
  },
  clear: () => change('clear'),
};

/** There is none in a run that keeps nothing. */
export function storageFile(): Backing | undefined {
  return call<true | null>('storage', 'persists') ? FILE : undefined;
}
