// `localStorage` and `sessionStorage`.
import { exposeLazily, storagePart } from '../dom/lazy-parts.ts';
import { lazyGlobal } from '../dom/webidl.ts';

/** Keeps `localStorage` between runs. */
export interface StorageBacking {
  load(): Iterable<[string, string]>;
  /** The items have changed. The map stays the same one, so it may be written later. */
  save(items: ReadonlyMap<string, string>): void;
}

let localBacking: StorageBacking | undefined;

/** Call before the app first uses `localStorage`. */
export function setStorageBacking(backing: StorageBacking): void {
  localBacking = backing;
}

export function installStorage(): void {
  exposeLazily(storagePart, 'Storage');
  lazyGlobal('localStorage', () => storagePart().newStorage(localBacking));
  lazyGlobal('sessionStorage', () => storagePart().newStorage());
}
