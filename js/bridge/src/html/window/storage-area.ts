// `Storage`: strings by key, within a quota.
import { document } from '../../dom/document.ts';
import { QuotaExceededError } from '../../base/exception.ts';
import { illegalConstructor, once } from '../../base/webidl.ts';
import { fireLater, fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { storageEvent } from '../page-events.ts';
import { onMessage } from '../../host/services.ts';
import { type Change, store } from './storage-file.ts';
import { sessionPart } from '../lazy-parts.ts';

/** In UTF-16 units, of keys and values together. */
const QUOTA = 5 * 1024 * 1024;

interface Area {
  items: Map<string, string>;
  size: number;
  /** Whether the store is behind it. */
  isLocal: boolean;
  /** Whether the store has been looked at in this run of script. */
  isFresh?: boolean;
}

const areas = new WeakMap<Storage, Area>();

function adopt(area: Area, items: Map<string, string>): void {
  area.items = items;
  area.size = 0;
  for (const [key, value] of items) area.size += key.length + value.length;
}

/** A storage's area, with what others have written by now. */
function areaOf(storage: Storage): Area {
  const area = areas.get(storage)!;
  if (!area.isLocal || area.isFresh) return area;
  area.isFresh = true;
  void Promise.resolve().then(() => (area.isFresh = false));
  const [old, loaded] = [area.items, store.load()];
  if (!loaded) return area;
  const { items, isForeign } = loaded;
  adopt(area, items);
  // The app's own windows announce their changes.
  if (!isForeign) return area;
  for (const key of new Set([...old.keys(), ...items.keys()])) {
    const [oldValue = null, newValue = null] = [old.get(key), items.get(key)];
    if (oldValue === newValue) continue;
    const init = { key, oldValue, newValue, url: document.$_url, storageArea: storage };
    fireLater(windowTarget, new (storageEvent())('storage', init));
  }
  return area;
}

function write(storage: Storage, key: string, value: string | null): void {
  const area = areaOf(storage);
  const old = area.items.get(key) ?? null;
  if (old === value) return;
  const sizeOf = (text: string | null) => (text === null ? 0 : key.length + text.length);
  const size = area.size - sizeOf(old) + sizeOf(value);
  if (size > QUOTA && size > area.size) {
    throw new QuotaExceededError(`Storing '${key}' would exceed the quota.`);
  }
  if (area.isLocal) store.commit({ key, oldValue: old, newValue: value, url: document.$_url });
  area.size = size;
  if (value === null) area.items.delete(key);
  else area.items.set(key, value);
}

export class Storage {
  constructor() {
    illegalConstructor();
  }

  get length(): number {
    return areaOf(this).items.size;
  }

  key(index: number): string | null {
    return [...areaOf(this).items.keys()][index >>> 0] ?? null;
  }

  getItem(key: string): string | null {
    return areaOf(this).items.get(`${key}`) ?? null;
  }

  setItem(key: string, value: string): void {
    write(this, `${key}`, `${value}`);
  }

  removeItem(key: string): void {
    write(this, `${key}`, null);
  }

  clear(): void {
    const area = areaOf(this);
    const change = { key: null, oldValue: null, newValue: null, url: document.$_url };
    if (area.isLocal && area.items.size > 0) store.commit(change);
    area.items.clear();
    area.size = 0;
  }
}

function newStorage(first: Map<string, string>, isLocal: boolean): Storage {
  const items = () => areaOf(storage).items;
  const storage: Storage = new Proxy(Object.create(Storage.prototype) as Storage, {
    get: (base, key) =>
      key in base ? Reflect.get(base, key, storage) : items().get(key as string),
    set(base, key, value) {
      if (typeof key === 'symbol') return Reflect.set(base, key, value);
      write(storage, key, `${value}`);
      return true;
    },
    deleteProperty(_base, key) {
      if (typeof key === 'string') write(storage, key, null);
      return true;
    },
    has: (base, key) => key in base || items().has(key as string),
    ownKeys: () => [...items().keys()],
    getOwnPropertyDescriptor(_base, key) {
      const value = items().get(key as string);
      if (value === undefined) return undefined;
      return { value, writable: true, enumerable: true, configurable: true };
    },
  });
  const area: Area = { items: first, size: 0, isLocal };
  adopt(area, first);
  areas.set(storage, area);
  return storage;
}

export const localStorage = once(() => {
  const storage = newStorage(store.load()?.items ?? new Map(), true);
  // A user who comes back from another instance sees what was done there.
  onMessage('input', ({ type }) => type === 'windowFocus' && areaOf(storage));
  return storage;
});

export const sessionStorage = () => newStorage(sessionPart().session.storage, false);

/** Tells the page of a change that another window has made. */
export function fireStorageEvent(change: string): void {
  const init = { ...(JSON.parse(change) as Change), storageArea: localStorage() };
  fromEventLoop(() => fire(windowTarget, new (storageEvent())('storage', init)));
}
