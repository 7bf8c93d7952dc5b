// Makes the event classes that only add fields, when they are first needed.
import { lazyGlobal, named, once } from '../webidl.ts';
import { Event, type EventInit } from './event.ts';

export type EventClass<F> = new (type: string, init?: EventInit & Partial<F>) => Event & F;

/** Copies fields from an init dictionary, as the types of their defaults. */
export function takeFields(event: Event, init: object | null | undefined, defaults: object): void {
  const given = (init ?? {}) as Record<string, unknown>;
  const fields = event as unknown as Record<string, unknown>;
  for (const name in defaults) {
    const fallback = (defaults as Record<string, unknown>)[name];
    const value = given[name];
    if (value === undefined) fields[name] = fallback;
    else if (typeof fallback === 'number') fields[name] = Number(value);
    else if (typeof fallback === 'string') fields[name] = `${value}`;
    else fields[name] = typeof fallback === 'boolean' ? !!value : value;
  }
}

/** Defines a global event class whose extra fields have these defaults. */
export function defineEvent<F extends object>(name: string, defaults: F): () => EventClass<F> {
  const source = once(() => {
    class Defined extends Event {
      constructor(type: string, init?: EventInit) {
        super(type, init);
        takeFields(this, init, defaults);
      }
    }
    return named(name, Defined) as unknown as EventClass<F>;
  });
  lazyGlobal(name, source);
  return source;
}
