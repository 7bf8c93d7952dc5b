// `Storage`: strings by key, within a quota.
import { DOMException } from '../dom/exception.ts';
import { illegalConstructor } from '../dom/webidl.ts';
import type { StorageBacking } from './storage.ts';

/** In UTF-16 units, of keys and values together. */
const QUOTA = 5 * 1024 * 1024;

interface Area {
  items: Map<string, string>;
  size: number;
  backing?: StorageBacking;
}

const areas = new WeakMap<Storage, Area>();

function write(storage: Storage, key: string, value: string | null): void {
  const area = areas.get(storage)!;
  const old = area.items.get(key) ?? null;
  if (old === value) return;
  const sizeOf = (text: string | null) => (text === null ? 0 : key.length + text.length);
  const size = area.size - sizeOf(old) + sizeOf(value);
  if (size > QUOTA && size > area.size) {
    throw new DOMException(`Storing '${key}' would exceed the quota.`, 'QuotaExceededError');
  }
  area.size = size;
  if (value === null) area.items.delete(key);
  else area.items.set(key, value);
  area.backing?.save(area.items);
}

export class Storage {
  constructor() {
    illegalConstructor();
  }

  get length(): number {
    return areas.get(this)!.items.size;
  }

  key(index: number): string | null {
    return [...areas.get(this)!.items.keys()][index >>> 0] ?? null;
  }

  getItem(key: string): string | null {
    return areas.get(this)!.items.get(`${key}`) ?? null;
  }

  setItem(key: string, value: string): void {
    write(this, `${key}`, `${value}`);
  }

  removeItem(key: string): void {
    write(this, `${key}`, null);
  }

  clear(): void {
    const area = areas.get(this)!;
    area.items.clear();
    area.size = 0;
    area.backing?.save(area.items);
  }
}

export function newStorage(backing?: StorageBacking): Storage {
  const items = new Map(backing?.load());
  const storage: Storage = new Proxy(Object.create(Storage.prototype) as Storage, {
    get: (base, key) => (key in base ? Reflect.get(base, key, storage) : items.get(key as string)),
    set(base, key, value) {
      if (typeof key === 'symbol') return Reflect.set(base, key, value);
      write(storage, key, `${value}`);
      return true;
    },
    deleteProperty(_base, key) {
      if (typeof key === 'string') write(storage, key, null);
      return true;
    },
    has: (base, key) => key in base || items.has(key as string),
    ownKeys: () => [...items.keys()],
    getOwnPropertyDescriptor(_base, key) {
      const value = items.get(key as string);
      if (value === undefined) return undefined;
      return { value, writable: true, enumerable: true, configurable: true };
    },
  });
  const size = [...items].reduce((sum, [key, value]) => sum + key.length + value.length, 0);
  areas.set(storage, { items, size, backing });
  return storage;
}
