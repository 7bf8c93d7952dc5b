// `Storage`: strings by key, within a quota.
import { document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { illegalConstructor } from '../../base/webidl.ts';
import { fireLater } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { storageEvent } from '../page-events.ts';
import { onMessage } from '../../host/services.ts';
import type { RawInput } from '../../host/input-event.ts';
import { type Backing, storageFile } from './storage-file.ts';

/** In UTF-16 units, of keys and values together. */
const QUOTA = 5 * 1024 * 1024;

interface Area {
  items: Map<string, string>;
  size: number;
  backing?: Backing;
  /** Whether the backing has been looked at in this run of script. */
  isFresh?: boolean;
}

const areas = new WeakMap<Storage, Area>();

function adopt(area: Area, items: Map<string, string>): void {
  area.items = items;
  area.size = 0;
  for (const [key, value] of items) area.size += key.length + value.length;
}

/** A storage's area, with what other instances have written by now. */
function areaOf(storage: Storage): Area {
  const area = areas.get(storage)!;
  if (!area.backing || area.isFresh) return area;
  area.isFresh = true;
  void Promise.resolve().then(() => (area.isFresh = false));
  const [old, items] = [area.items, area.backing.load()];
  if (!items) return area;
  adopt(area, items);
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
    throw new DOMException(`Storing '${key}' would exceed the quota.`, 'QuotaExceededError');
  }
  area.backing?.set(key, value);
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
    if (area.items.size > 0) area.backing?.clear();
    area.items.clear();
    area.size = 0;
  }
}

export function newStorage(backing?: Backing): Storage {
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
  const area: Area = { items: new Map(), size: 0, backing };
  adopt(area, backing?.load() ?? area.items);
  areas.set(storage, area);
  return storage;
}

export function openLocalStorage(): Storage {
  const storage = newStorage(storageFile());
  // A user who comes back from another instance sees what was done there.
  onMessage<RawInput>('input', ({ type }) => type === 'windowFocus' && areaOf(storage));
  return storage;
}
