// The store behind `localStorage`, which other windows and other instances of the app write to as well.
import { fireLater } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { QuotaExceededError } from '../../base/exception.ts';
import { Storage, Page } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { settings } from '../../host/host.ts';
import { iframePart } from '../lazy-parts.ts';

/** A change, as its `storage` event tells it. With no key, every item is removed. */
export interface Change {
  key: string | null;
  oldValue: string | null;
  newValue: string | null;
  url: string;
}

// Keys and values travel as JSON literals, which keeps their lone surrogates.
const literal = (text: string | null) => (text === null ? null : JSON.stringify(text));
const parse = (text: string) => JSON.parse(text) as string;

export const store = {
  /** Every item, unless nobody else has changed any. `isForeign` says that another process did. */
  load() {
    const { items, problems, isForeign } = call(Storage.load);
    for (const message of problems)
      fireLater(windowTarget, new ErrorEvent('storageerror', { message }));
    return (
      items && {
        items: new Map(items.map(([key, value]) => [parse(key), parse(value)])),
        isForeign,
      }
    );
  },
  /** Throws, and changes nothing, if the change cannot be kept. */
  commit(change: Change): void {
    // It holds both values again, which may be large.
    const isAlone = !settings.frame && !iframePart.loaded && call(Page.isAlone);
    const event = isAlone ? null : JSON.stringify(change);
    const refusal = call(Storage.change, literal(change.key), literal(change.newValue), event);
    // The one error that HTML gives a value that cannot be stored, whatever the cause.
    if (refusal) throw new QuotaExceededError(refusal);
  },
};
